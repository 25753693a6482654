import { NotFoundError } from '../../../core/base/errors.ts';
import type { Simulator } from '../../../core/catalog/simulator.ts';
import type { Message } from '../../../core/inspect/unpack.ts';
import { eventBody, type EventSummary, findEvent } from '../../../core/store/events.ts';
import { wholeNumber } from '../requests.ts';
import type { Visit } from '../visit.tsx';

export const SIDES = ['request', 'response'] as const;

export type Side = (typeof SIDES)[number];

export interface LoggedEvent {
  simulator: Simulator;
  event: EventSummary;
  messageOf: (side: Side) => Message;
}

export function loggedEvent(
  { services: { simulators, store } }: Visit,
  simulatorId: string,
  eventId: string,
): LoggedEvent {
  const simulator = simulators.get(simulatorId);
  const event = findEvent(store, simulator.space, wholeNumber(eventId) ?? 0);
  if (!event)
    throw new NotFoundError(
      `The log of ${simulator.id} has no event ${eventId}. It may have been dropped to keep within maxEvents or maxEventMegabytes.`,
    );
  return {
    simulator,
    event,
    messageOf(side) {
      const body = eventBody(store, simulator.space, event.id, side);
      return { headers: event[`${side}Headers`], body, isCut: body.length < event[`${side}Bytes`] };
    },
  };
}
