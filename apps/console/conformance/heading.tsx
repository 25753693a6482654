import type { Html } from '../page.ts';
import { liveFrom } from '../parts.ts';
import { activeRun } from '../runs/active.ts';
import type { Visit } from '../visit.tsx';
import { Heading, type Step, Tabs } from '../widgets.tsx';

const LEAD = 'Run the tests of an actor against a system, and see what each step sent, got and checked.';

/** `source` is where the page is renewed from while a run is under way. */
export function ConformanceHeading({ visit, tab, source }: { visit: Visit; tab: string; source?: string }): Html {
  const tabs: Step[] = [
    ['Tests', visit.to('/conformance')],
    ['Runs', visit.to('/conformance/runs')],
    ['Kits', visit.to('/conformance/kits')],
  ];
  const isActive = activeRun(visit.services, { kind: 'conformance', session: visit.session });
  return (
    <>
      <Heading title="Conformance" lead={LEAD}>
        {isActive && source && liveFrom(source)}
      </Heading>
      <Tabs tabs={tabs} current={tab} />
    </>
  );
}
