import { Buffer } from 'node:buffer';
import { byteLength, type Piece, readUpTo } from '../base/content.ts';
import type { Simulator } from '../catalog/simulator.ts';
import type { LogLine } from '../metadata/report.ts';
import type { Outcome } from '../metadata/vocabulary.ts';
import type { Store } from './store.ts';

export type EventOutcome = Outcome | 'Fault';

export interface EventSummary {
  /** Rises with each event of a simulator, and is never used again. */
  id: number;
  /** When the request arrived, in ISO 8601. */
  time: string;
  /** The sender's IP address. */
  sender: string;
  actor: string;
  transaction: string;
  outcome: EventOutcome;
  patientId?: string | undefined;
  log: LogLine[];
  requestHeaders: string;
  responseHeaders: string;
  /** The whole length of each body, even where the log holds only its start. */
  requestBytes: number;
  responseBytes: number;
  /** The UUIDs of the objects that it registered. */
  registered: string[];
  /** The documents that it stored: each one's uniqueId, and the id of its entry. */
  stored: { uniqueId: string; entryId: string }[];
}

export interface LoggedMessage {
  headers: string;
  body: Piece[];
}

export interface NewEvent extends Pick<
  EventSummary,
  'time' | 'sender' | 'actor' | 'transaction' | 'patientId' | 'log' | 'registered' | 'stored'
> {
  request: LoggedMessage;
  response: LoggedMessage;
}

export interface EventPage {
  /** Only events older than this id. */
  before?: number | undefined;
  limit: number;
}

export const MAX_LOGGED_BODY_BYTES = 16 * 1024 * 1024;

const MEGABYTE = 1024 * 1024;
const logged = (bytes: number): number => Math.min(bytes, MAX_LOGGED_BODY_BYTES);

/** In a transaction: drops the oldest events until the log is within its bounds. The newest always stays. */
export function trimEvents({ counters, events, eventBodies }: Store, { space, config }: Simulator): void {
  const last = counters.get([space, 'lastEvent']) ?? 0;
  const alreadyDropped = counters.get([space, 'droppedEvents']) ?? 0;
  let bytes = counters.get([space, 'eventBytes']) ?? 0;
  let dropped = alreadyDropped;
  while (last - dropped > config.maxEvents || (bytes > config.maxEventMegabytes * MEGABYTE && last - dropped > 1)) {
    const key = [space, ++dropped];
    const json = events.get(key) ?? '';
    const { requestBytes, responseBytes } = JSON.parse(json) as EventSummary;
    bytes -= json.length + logged(requestBytes) + logged(responseBytes);
    events.removeSync(key);
    eventBodies.removeSync([...key, 'request']);
    eventBodies.removeSync([...key, 'response']);
  }
  if (dropped === alreadyDropped) return;
  counters.putSync([space, 'droppedEvents'], dropped);
  counters.putSync([space, 'eventBytes'], bytes);
}

async function writeEvent(
  store: Store,
  simulator: Simulator,
  outcome: EventOutcome,
  { request: received, response: sent, ...facts }: NewEvent,
): Promise<void> {
  const sizes = { requestBytes: byteLength(received.body), responseBytes: byteLength(sent.body) };
  const json = JSON.stringify({
    ...facts,
    outcome,
    requestHeaders: received.headers,
    responseHeaders: sent.headers,
    ...sizes,
  } satisfies Omit<EventSummary, 'id'>);
  const request = await readUpTo(received.body, MAX_LOGGED_BODY_BYTES);
  const response = await readUpTo(sent.body, MAX_LOGGED_BODY_BYTES);
  const { space } = simulator;
  const { counters, events, eventBodies } = store;
  await store.commit(() => {
    // The simulator was deleted meanwhile, and its log with it.
    if (counters.get([space, 'sequence']) === undefined) return;
    const id = (counters.get([space, 'lastEvent']) ?? 0) + 1;
    events.putSync([space, id], json);
    eventBodies.putSync([space, id, 'request'], request);
    eventBodies.putSync([space, id, 'response'], response);
    counters.putSync([space, 'lastEvent'], id);
    counters.putSync(
      [space, 'eventBytes'],
      (counters.get([space, 'eventBytes']) ?? 0) + json.length + request.length + response.length,
    );
    trimEvents(store, simulator);
  });
}

/** Resolves once the event can be read, so a client that has its reply also finds its event. It waits for no flush. */
export async function recordEvent(
  store: Store,
  simulator: Simulator,
  outcome: EventOutcome,
  describe: () => NewEvent,
): Promise<void> {
  if (simulator.config.eventLog === 'errors' && outcome === 'Success') return;
  // The transaction has happened, and its client must hear so even if the log cannot be written.
  await writeEvent(store, simulator, outcome, describe()).catch((error: unknown) =>
    console.error(`An event of ${simulator.id} was not logged:`, error),
  );
}

const parseEvent = (id: number, json: string): EventSummary => ({
  id,
  ...(JSON.parse(json) as Omit<EventSummary, 'id'>),
});

/** Newest first. */
export function listEvents({ events }: Store, space: number, { before = Infinity, limit }: EventPage): EventSummary[] {
  const range = events.getRange({ start: [space, before - 1], end: [space, 0], reverse: true, limit });
  return [...range].map(({ key, value }) => parseEvent(key[1] as number, value));
}

export const countEvents = ({ counters }: Store, space: number): number =>
  (counters.get([space, 'lastEvent']) ?? 0) - (counters.get([space, 'droppedEvents']) ?? 0);

/** The ids of all events of some transactions, newest first. */
export function eventIdsOf({ events }: Store, space: number, transactions: string[]): number[] {
  const ids: number[] = [];
  for (const { key, value } of events.getRange({ start: [space, Infinity], end: [space, 0], reverse: true }))
    if (transactions.includes((JSON.parse(value) as EventSummary).transaction)) ids.push(key[1] as number);
  return ids;
}

export function findEvent({ events }: Store, space: number, id: number): EventSummary | undefined {
  const json = events.get([space, id]);
  return json === undefined ? undefined : parseEvent(id, json);
}

export function eventBody({ eventBodies }: Store, space: number, id: number, side: 'request' | 'response'): Buffer {
  return eventBodies.getBinary([space, id, side]) ?? Buffer.alloc(0);
}
