import { chunksOf, webStreamOf } from '../../../core/base/content.ts';
import { NotFoundError } from '../../../core/base/errors.ts';
import { eventFiles } from '../../../core/store/event-files.ts';
import { type EventSummary, findEvent, listEvents } from '../../../core/store/events.ts';
import type { Store } from '../../../core/store/store.ts';
import { arrayOf, json, ref } from './components.ts';
import type { Call, Operation, PathParameter } from './operation.ts';
import type { EventInfo } from './response-schemas.ts';
import { NO_SIMULATOR, SIMULATOR_ID } from './simulator-operations.ts';

const DEFAULT_PAGE = 100;
const MAX_PAGE = 1000;

const EVENT_ID: PathParameter = {
  name: 'event',
  in: 'path',
  description: "The event's id.",
  schema: { type: 'integer', minimum: 0 },
  example: 1,
};

const withFiles = (store: Store, space: number, event: EventSummary): EventInfo => ({
  ...event,
  files: [...eventFiles(store, space, event).keys()],
});

function eventIn(call: Call): [store: Store, space: number, event: EventSummary] {
  const { id, space } = call.simulator().simulator;
  const given = call.context.req.param('event');
  const event = findEvent(call.store, space, Number(given));
  if (!event)
    throw new NotFoundError(
      `The log of ${id} has no event ${given}. It may have been dropped to keep within maxEvents.`,
    );
  return [call.store, space, event];
}

export const EVENT_OPERATIONS: Operation[] = [
  {
    id: 'listEvents',
    method: 'get',
    path: '/sims/{id}/events',
    tag: 'Events',
    summary: "List a simulator's events",
    parameters: [
      SIMULATOR_ID,
      {
        name: 'limit',
        in: 'query',
        description: 'The most events to give.',
        schema: { type: 'integer', minimum: 1, maximum: MAX_PAGE, default: DEFAULT_PAGE },
      },
      {
        name: 'before',
        in: 'query',
        description: 'Only events older than this id. For the next page, give the last id of this one.',
        schema: { type: 'integer', minimum: 1, maximum: Number.MAX_SAFE_INTEGER },
      },
    ],
    reply: { status: 200, description: 'The events, newest first.', content: json(arrayOf(ref('Event'))) },
    refusals: { 400: 'A parameter is not a whole number in its range.', 404: NO_SIMULATOR },
    handle(call, { query: { limit, before } }) {
      const { space } = call.simulator().simulator;
      const events = listEvents(call.store, space, { limit: Number(limit), before });
      return events.map((event) => withFiles(call.store, space, event));
    },
  },
  {
    id: 'getEvent',
    method: 'get',
    path: '/sims/{id}/events/{event}',
    tag: 'Events',
    summary: 'Show an event',
    parameters: [SIMULATOR_ID, EVENT_ID],
    reply: { status: 200, description: 'The event.', content: json(ref('Event')) },
    refusals: { 404: 'There is no such simulator or event.' },
    handle: (call) => withFiles(...eventIn(call)),
  },
  {
    id: 'getEventFile',
    method: 'get',
    path: '/sims/{id}/events/{event}/{file}',
    tag: 'Events',
    summary: 'Get a file of an event',
    parameters: [
      SIMULATOR_ID,
      EVENT_ID,
      {
        name: 'file',
        in: 'path',
        description: "One of the event's files. A slash in it may be written as it is, or as %2F.",
        schema: { type: 'string', pattern: '^.+$' },
        example: 'log.txt',
      },
    ],
    reply: {
      status: 200,
      description: 'Its bytes, labelled as text whatever they are.',
      content: { mediaType: 'text/plain', schema: { type: 'string' } },
    },
    refusals: { 404: 'There is no such simulator, event or file.' },
    handle(call) {
      const file = call.context.req.param('file') ?? '';
      const read = eventFiles(...eventIn(call)).get(file);
      if (!read) throw new NotFoundError(`The event has no file ${JSON.stringify(file)}.`);
      // Whatever a sender wrote, a browser must show it as text and never run it.
      call.context.header('X-Content-Type-Options', 'nosniff');
      return webStreamOf(chunksOf([read()]));
    },
  },
];
