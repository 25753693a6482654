// A simulator's patients, and all that its registry holds for one of them.
import { listPatients } from '../../../core/store/patients.ts';
import { RegistryStore } from '../../../core/store/registry.ts';
import { field } from '../field.ts';
import { notice, table } from '../parts.ts';
import { queryOf } from '../scope.ts';
import { SimulatorHeading } from '../simulators/heading.tsx';
import { hiddenInputs, type Route, type Visit } from '../visit.tsx';
import { Heading, pageAsked } from '../widgets.tsx';
import { Objects, OBJECTS_PAGE } from './objects.tsx';
import { entryLink } from './view.tsx';

const PATIENTS_A_PAGE = 50;

export const patientLink = (visit: Visit, simulator: string, patient: string): string =>
  visit.to(`/simulators/${simulator}/patient`, { patient });

function listPage(visit: Visit): Promise<Response> {
  const { simulators, store } = visit.services;
  const simulator = simulators.get(visit.param('id'));
  const registry = new RegistryStore(store, simulator.space);
  const start = visit.query('start');
  const found = listPatients(store, simulator.space, visit.query('from') || start, PATIENTS_A_PAGE + 1).filter((id) =>
    id.startsWith(start),
  );
  const rows = found.slice(0, PATIENTS_A_PAGE).map((id) => {
    const standsFor = registry.patient(id);
    return [
      <a class="breaks" href={patientLink(visit, simulator.id, id)}>
        {id}
      </a>,
      <span class="breaks">
        {standsFor === undefined ? 'Never fed' : standsFor === id ? 'Fed' : `Merged into ${standsFor}`}
      </span>,
    ];
  });
  const body = (
    <>
      <form class="filters" method="get" role="search">
        {hiddenInputs(queryOf(visit))}
        {field({ name: 'start', label: 'Patient id starts with', value: start })}
        <button class="quiet">Filter</button>
      </form>
      {rows.length > 0 ? table(['Patient', 'Feed'], rows) : <p class="empty">It knows no {start && 'such '}patient.</p>}
      <p class="pager">
        {visit.query('from') && <a href={visit.here({ from: undefined })}>First</a>}
        {found.length > PATIENTS_A_PAGE && (
          <a href={visit.here({ from: found.at(-1) })} rel="next">
            Next
          </a>
        )}
      </p>
    </>
  );
  return visit.send({
    title: `Patients of ${simulator.id}`,
    header: <SimulatorHeading {...{ visit, simulator }} tab="Patients" />,
    body,
  });
}

async function patientPage(visit: Visit): Promise<Response> {
  const { simulators, store, inspect } = visit.services;
  const { id, space } = simulators.get(visit.param('id'));
  const patientId = visit.query('patient');
  const inspection = await inspect('inspectPatient', { space, patientId, page: pageAsked(visit, OBJECTS_PAGE) });
  const survivor = new RegistryStore(store, space).survivorOf(patientId);
  return visit.send({
    title: `Patient ${patientId}`,
    header: (
      <Heading
        title={patientId}
        trail={[
          ['Simulators', visit.to('/simulators')],
          [id, visit.to(`/simulators/${id}`)],
          ['Patients', visit.to(`/simulators/${id}/patients`)],
        ]}
        lead="What the registry holds for this patient now, oldest first."
      >
        <a class="button quiet" href={visit.to('/events', { simulator: id, patient: patientId })}>
          This patient's events
        </a>
      </Heading>
    ),
    body: (
      <>
        {survivor !== patientId &&
          notice('accent', 'Merged into', <a href={patientLink(visit, id, survivor)}>{survivor}</a>)}
        {inspection.total === 0 && <p class="empty">Nothing is registered for this patient.</p>}
        <Objects {...{ visit, inspection }} documentLink={(entry) => entryLink(visit, { simulator: id }, entry)} />
      </>
    ),
  });
}

export const PATIENT_ROUTES: Route[] = [
  ['GET', '/simulators/:id/patients', listPage],
  ['GET', '/simulators/:id/patient', patientPage],
];
