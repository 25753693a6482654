import { SIMULATOR_TYPES } from '../../../core/catalog/actors.ts';
import { countEvents, listEvents } from '../../../core/store/events.ts';
import { field } from '../field.ts';
import { grouped, momentOf } from '../format.ts';
import type { Html } from '../page.ts';
import { table } from '../parts.ts';
import { queryOf } from '../scope.ts';
import { hiddenInputs, type Visit } from '../visit.tsx';
import { Heading, outcomeBadge, paged } from '../widgets.tsx';
import { ownSimulators } from './own.ts';

export function simulatorTable(visit: Visit, ids: string[]): Html {
  const { simulators, store } = visit.services;
  const rows = ids.map((id) => {
    const { type, space } = simulators.get(id);
    const [last] = listEvents(store, space, { limit: 1 });
    return [
      <a href={visit.to(`/simulators/${id}`)}>{id}</a>,
      SIMULATOR_TYPES[type].name,
      <a href={visit.to('/events', { simulator: id })}>{`${grouped(countEvents(store, space))} logged`}</a>,
      last && (
        <>
          <time>{momentOf(Date.parse(last.time))}</time> {outcomeBadge(last.outcome)}
        </>
      ),
    ];
  });
  return table(['Simulator', 'Type', 'Events', 'Last event'], rows);
}

export const NoSimulators = ({ visit }: { visit: Visit }): Html => (
  <p class="empty">
    The test session {visit.session} has no simulators. <a href={visit.to('/simulators/new')}>Create one</a>.
  </p>
);

export function listPage(visit: Visit): Promise<Response> {
  const filter = visit.query('filter');
  const own = ownSimulators(visit);
  const [shown, pager] = paged(
    visit,
    own.filter((id) => id.toLowerCase().includes(filter.toLowerCase())),
    'simulators',
    25,
  );
  return visit.send({
    title: 'Simulators',
    header: (
      <Heading title="Simulators" lead="Each plays an XDS actor for your clients, and logs what it is sent.">
        <a class="button" href={visit.to('/simulators/new')}>
          Create a simulator
        </a>
      </Heading>
    ),
    body: (
      <>
        {(own.length > 10 || filter) && (
          <form class="filters" method="get" role="search">
            {hiddenInputs(queryOf(visit))}
            {field({ name: 'filter', label: 'Name contains', value: filter })}
            <button class="quiet">Filter</button>
          </form>
        )}
        {own.length === 0 ? (
          <NoSimulators visit={visit} />
        ) : shown.length === 0 ? (
          <p class="empty">No name contains that.</p>
        ) : (
          simulatorTable(visit, shown)
        )}
        {pager}
      </>
    ),
  });
}
