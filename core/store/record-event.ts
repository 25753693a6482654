// Adds to a simulator's event log, and keeps it within its bounds.
import { Buffer } from 'node:buffer';
import { byteLength, isInMemory, type Piece, readUpTo } from '../base/content.ts';
import { OutOfRoomError } from '../base/errors.ts';
import { MEGABYTE } from '../base/limits.ts';
import { explainWrite, requireRoom } from '../base/room.ts';
import type { Simulator } from '../catalog/simulator.ts';
import { appendBodies, dropBodies } from './event-bodies.ts';
import {
  type EventOutcome,
  type EventSummary,
  logged,
  MAX_LOGGED_BODY_BYTES,
  type StoredEvent,
  storedEvent,
} from './events.ts';
import { grouping } from './groups.ts';
import type { Store } from './store.ts';

export interface LoggedMessage {
  headers: string;
  body: Piece[];
}

export interface NewEvent extends Pick<
  EventSummary,
  | 'time'
  | 'sender'
  | 'clientCertificate'
  | 'assertion'
  | 'actor'
  | 'transaction'
  | 'patientId'
  | 'log'
  | 'registered'
  | 'stored'
> {
  request: LoggedMessage;
  response: LoggedMessage;
}

/** A body of more is joined before it is written. */
const MAX_PIECES = 32;
const COMPLAINT_INTERVAL_MS = 60_000;

/**
 * In a transaction: drops the oldest events until the log is within its bounds. The newest always stays.
 * Returns the first file of bodies that is still needed.
 */
function trim(store: Store, { space, config }: Simulator): number {
  const { counters, events, eventBodies } = store;
  const last = counters.get([space, 'lastEvent']) ?? 0;
  const alreadyDropped = counters.get([space, 'droppedEvents']) ?? 0;
  let bytes = counters.get([space, 'eventBytes']) ?? 0;
  let dropped = alreadyDropped;
  while (last - dropped > config.maxEvents || (bytes > config.maxEventMegabytes * MEGABYTE && last - dropped > 1)) {
    const event = storedEvent(store, space, ++dropped);
    if (event) bytes -= event.jsonLength + logged(event.requestBytes) + logged(event.responseBytes);
    events.removeSync([space, dropped]);
    if (!event?.bodies) for (const side of ['request', 'response']) eventBodies.removeSync([space, dropped, side]);
  }
  if (dropped === alreadyDropped) return 0;
  counters.putSync([space, 'droppedEvents'], dropped);
  counters.putSync([space, 'eventBytes'], bytes);
  return storedEvent(store, space, dropped + 1)?.bodies?.[0] ?? 0;
}

export async function trimEvents(store: Store, simulator: Simulator): Promise<void> {
  dropBodies(store, simulator.space, await store.commit(() => trim(store, simulator)));
}

interface Entry {
  simulator: Simulator;
  /** Its JSON, without the brace that ends it. */
  json: string;
  buffers: Buffer[];
}

/** In a transaction. All are of one simulator. The first one's result is that of the trim. */
function addEvents(store: Store, entries: Entry[]): number[] {
  const { counters, events } = store;
  const { simulator } = entries.at(-1) as Entry;
  const { space } = simulator;
  // The simulator was deleted meanwhile, and its log with it.
  if (counters.get([space, 'sequence']) === undefined) return [];
  const places = appendBodies(
    store,
    space,
    entries.map(({ buffers }) => buffers),
  );
  let [id, bytes] = [counters.get([space, 'lastEvent']) ?? 0, counters.get([space, 'eventBytes']) ?? 0];
  entries.forEach(({ json, buffers }, index) => {
    const whole = `${json},"bodies":${JSON.stringify(places[index])}}`;
    events.putSync([space, ++id], whole);
    bytes += whole.length + byteLength(buffers);
  });
  counters.putSync([space, 'lastEvent'], id);
  counters.putSync([space, 'eventBytes'], bytes);
  return [trim(store, simulator)];
}

type Writer = (space: number, entry: Entry) => Promise<number | undefined>;

const writers = new WeakMap<Store, Writer>();

function writerOf(store: Store): Writer {
  const known = writers.get(store);
  if (known) return known;
  const commit = async <T>(work: () => T): Promise<T> => (requireRoom(store.folder), store.commit(work));
  const writer: Writer = grouping(commit, (entries) => addEvents(store, entries));
  writers.set(store, writer);
  return writer;
}

/** Large bodies are copied into memory to be logged, so they take turns. */
let lastLarge: Promise<unknown> = Promise.resolve();

async function writeEvent(store: Store, simulator: Simulator, outcome: EventOutcome, event: NewEvent): Promise<void> {
  const { request, response } = event;
  const [requestBytes, responseBytes] = [byteLength(request.body), byteLength(response.body)];
  const json = JSON.stringify({
    patientId: event.patientId,
    registered: event.registered,
    stored: event.stored,
    time: event.time,
    sender: event.sender,
    clientCertificate: event.clientCertificate,
    assertion: event.assertion,
    actor: event.actor,
    transaction: event.transaction,
    log: event.log,
    outcome,
    requestHeaders: request.headers,
    responseHeaders: response.headers,
    requestBytes,
    responseBytes,
  } satisfies StoredEvent).slice(0, -1);
  const pieces = [...request.body, ...response.body];
  const add = async (buffers: Buffer[]): Promise<void> => {
    const kept = await writerOf(store)(simulator.space, { simulator, json, buffers });
    if (kept) dropBodies(store, simulator.space, kept);
  };
  if (isInMemory(pieces) && pieces.length <= MAX_PIECES && requestBytes + responseBytes <= MAX_LOGGED_BODY_BYTES)
    return add(pieces.map((piece) => (typeof piece === 'string' ? Buffer.from(piece) : piece)));
  const copyAndAdd = async (): Promise<void> =>
    add(await Promise.all([request, response].map(({ body }) => readUpTo(body, MAX_LOGGED_BODY_BYTES))));
  if (requestBytes + responseBytes <= MEGABYTE) return copyAndAdd();
  const turn = lastLarge.then(copyAndAdd);
  lastLarge = turn.catch(() => undefined);
  return turn;
}

let complainedAt = -Infinity;

/** A full disk fails every event alike, and the output may go to that disk too. */
function complain({ id }: Simulator, error: unknown): void {
  if (!(error instanceof OutOfRoomError)) return console.error(`An event of ${id} was not logged:`, error);
  if (Date.now() - complainedAt < COMPLAINT_INTERVAL_MS) return;
  complainedAt = Date.now();
  console.error(`Events are not logged. ${error.message}`);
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
    complain(simulator, explainWrite(error)),
  );
}
