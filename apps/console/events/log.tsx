// A simulator's event log, newest first.
import type { Simulator } from '../../../core/catalog/simulator.ts';
import type { EventFilter, FoundEvents } from '../../../core/inspect/search-events.ts';
import { countEvents, type EventSummary, listEvents } from '../../../core/store/events.ts';
import { field, nameField } from '../field.ts';
import { clockOf, grouped, momentOf } from '../format.ts';
import type { Html } from '../page.ts';
import { liveFrom, muted } from '../parts.ts';
import { wholeNumber } from '../requests.ts';
import { queryOf } from '../scope.ts';
import { NoSimulators } from '../simulators/list.tsx';
import { ownSimulators } from '../simulators/own.ts';
import { hiddenInputs, type Visit } from '../visit.tsx';
import { Heading, outcomeBadge } from '../widgets.tsx';
import { transactionName, transactionsOf } from './names.ts';

const EVENTS_A_PAGE = 50;
const OUTCOMES = {
  '': 'Any',
  problems: 'All but Success',
  Success: 'Success',
  PartialSuccess: 'PartialSuccess',
  Failure: 'Failure',
  Fault: 'Fault',
};

export const eventLink = (visit: Visit, simulator: string, event: number, view = ''): string =>
  visit.to(`/events/${simulator}/${event}${view}`);

async function find(
  { services }: Visit,
  { space }: Simulator,
  filter: EventFilter,
  before: number | undefined,
): Promise<FoundEvents> {
  if (Object.values(filter).some(Boolean))
    return services.inspect('searchEvents', { ...filter, space, before, limit: EVENTS_A_PAGE });
  const events = listEvents(services.store, space, { before, limit: EVENTS_A_PAGE + 1 });
  const older = events.length > EVENTS_A_PAGE ? events.pop() : undefined;
  return { events, ...(older && { before: older.id + 1 }) };
}

function Filters({ visit, simulator, filter }: { visit: Visit; simulator: Simulator; filter: EventFilter }): Html {
  const transactions = [...new Set([...transactionsOf(simulator.type), filter.transaction].filter(Boolean))];
  return (
    <form class="filters" method="get" role="search">
      {hiddenInputs(queryOf(visit))}
      {nameField({ name: 'simulator', label: 'Simulator', value: simulator.id }, ownSimulators(visit))}
      {field({
        name: 'transaction',
        label: 'Transaction',
        value: filter.transaction,
        choices: [['', 'Any'], ...transactions.map((short): [string, string] => [short, transactionName(short)])],
      })}
      {field({ name: 'outcome', label: 'Outcome', value: filter.outcome, choices: OUTCOMES })}
      {field({ name: 'patient', label: 'Patient', value: filter.patient })}
      {field({ name: 'text', label: 'Text', value: filter.text })}
      <button>Show</button>
    </form>
  );
}

function EventLine({ event, href }: { event: EventSummary; href: string }): Html {
  const time = Date.parse(event.time);
  const problem =
    event.log.find(({ severity }) => severity === 'error') ?? event.log.find(({ severity }) => severity === 'warning');
  const isToday = momentOf(time).startsWith(momentOf(Date.now()).slice(0, 10));
  return (
    <li>
      <time datetime={event.time}>{isToday ? clockOf(time) : momentOf(time)}</time>
      <span>{outcomeBadge(event.outcome)}</span>
      <a href={href}>
        <span class="muted">{event.id}</span> {transactionName(event.transaction)}
      </a>
      <span class="muted clipped">{event.patientId?.slice(0, 200)}</span>
      {problem && (
        <span class={`cause clipped ${problem.severity === 'error' ? 'bad' : 'warning'}`}>
          {'code' in problem && `${problem.code}: `}
          {problem.message.slice(0, 300)}
        </span>
      )}
    </li>
  );
}

export async function logPage(visit: Visit): Promise<Response> {
  const { simulators, store } = visit.services;
  const title = 'Event log';
  const id = visit.query('simulator') || ownSimulators(visit)[0];
  if (!id) return visit.send({ title, header: <Heading title={title} />, body: <NoSimulators visit={visit} /> });
  const simulator = simulators.get(id);
  const filter = {
    transaction: visit.query('transaction'),
    outcome: visit.query('outcome'),
    patient: visit.query('patient'),
    text: visit.query('text'),
  };
  const asked = wholeNumber(visit.query('before')) || undefined;
  const { events, before } = await find(visit, simulator, filter, asked);
  const total = countEvents(store, simulator.space);
  const isCutShort = before !== undefined && events.length < EVENTS_A_PAGE;
  const body = (
    <>
      <Filters {...{ visit, simulator, filter }} />
      <div id="events" data-region>
        {events.length > 0 ? (
          <ol class="events">
            {events.map((event) => (
              <EventLine event={event} href={eventLink(visit, simulator.id, event.id)} />
            ))}
          </ol>
        ) : total > 0 ? (
          <p class="empty">No event matches{isCutShort && ' so far'}.</p>
        ) : (
          <p class="empty">
            Nothing is logged yet. Point a client at <a href={visit.to(`/simulators/${simulator.id}`)}>its endpoints</a>
            , or <a href={visit.to('/send', { site: simulator.id })}>send a document</a>.
          </p>
        )}
        <p class="pager">
          <span class="muted">
            {`${grouped(total)} in the log.`}
            {isCutShort && ` The search has got as far as event ${before}.`}
          </span>
          {asked && <a href={visit.here({ before: undefined })}>Newest</a>}
          {before && (
            <a href={visit.here({ before })} rel="next">
              {isCutShort ? 'Search older events' : 'Older'}
            </a>
          )}
        </p>
        {simulator.config.eventLog === 'errors' &&
          muted('Its setting eventLog is errors, so what succeeds is not logged.')}
      </div>
    </>
  );
  const header = (
    <Heading
      title={
        <>
          {title} {!asked && liveFrom(visit.here({ simulator: simulator.id }))}
        </>
      }
    >
      <a class="button quiet" href={visit.to(`/simulators/${simulator.id}`)}>
        {simulator.id}
      </a>
    </Heading>
  );
  return visit.send({ title: `${title} of ${simulator.id}`, header, body });
}
