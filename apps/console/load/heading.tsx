import type { Html } from '../page.ts';
import { liveFrom } from '../parts.ts';
import { activeRun } from '../runs/active.ts';
import type { Visit } from '../visit.tsx';
import { Heading, type Step, Tabs } from '../widgets.tsx';

const LEAD = 'Send at a given rate, judge every reply, and read back what was acknowledged.';

export function LoadHeading({ visit, tab }: { visit: Visit; tab: string }): Html {
  const tabs: Step[] = [
    ['New run', visit.to('/load')],
    ['Runs', visit.to('/load/runs')],
  ];
  return (
    <>
      <Heading title="Load" lead={LEAD}>
        {activeRun(visit.services, { kind: 'load', session: visit.session }) && liveFrom(visit.here())}
      </Heading>
      <Tabs tabs={tabs} current={tab} />
    </>
  );
}
