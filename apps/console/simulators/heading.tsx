import { hasActor, SIMULATOR_TYPES } from '../../../core/catalog/actors.ts';
import type { Simulator } from '../../../core/catalog/simulator.ts';
import type { Html } from '../page.ts';
import type { Visit } from '../visit.tsx';
import { Heading, type Step, Tabs } from '../widgets.tsx';

export function SimulatorHeading({
  visit,
  simulator: { id, type },
  tab,
}: {
  visit: Visit;
  simulator: Simulator;
  tab: string;
}): Html {
  const tabs: Step[] = [
    ['Endpoints', visit.to(`/simulators/${id}`)],
    ['Settings', visit.to(`/simulators/${id}/settings`)],
    ...(hasActor(type, 'reg') ? [['Patients', visit.to(`/simulators/${id}/patients`)] satisfies Step] : []),
    ['Event log', visit.to('/events', { simulator: id })],
  ];
  return (
    <>
      <Heading title={id} trail={[['Simulators', visit.to('/simulators')]]} lead={SIMULATOR_TYPES[type].name}>
        <a class="button quiet" href={visit.to(`/simulators/${id}/reset`)}>
          Reset
        </a>
        <a class="button quiet" href={visit.to(`/simulators/${id}/delete`)}>
          Delete
        </a>
      </Heading>
      <Tabs tabs={tabs} current={tab} />
    </>
  );
}
