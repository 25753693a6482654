import { eventBody, eventsBefore, type EventSummary } from '../store/events.ts';
import type { Store } from '../store/store.ts';
import { escapeXml } from '../xml/write.ts';

export interface EventFilter {
  transaction: string;
  /** An outcome, or `problems` for all but Success. */
  outcome: string;
  /** A part of the patient's id. */
  patient: string;
  /** Looked for in the log, the headers and both bodies. */
  text: string;
}

export interface EventSearch extends EventFilter {
  space: number;
  before: number | undefined;
  limit: number;
}

export interface FoundEvents {
  /** Newest first. */
  events: EventSummary[];
  /** Where to go on, unless the whole log has been searched. */
  before?: number;
}

/** A log has no index, and may hold many gigabytes. */
const BUDGET_MS = 400;

/** It matches a text in any letter case, also as XML and JSON write it. */
function patternOf(text: string): RegExp {
  const forms = new Set([text, escapeXml(text), JSON.stringify(text).slice(1, -1)]);
  return new RegExp([...forms].map((form) => form.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|'), 'i');
}

export function searchEvents(search: EventSearch, { store }: { store: Store }): FoundEvents {
  const { space, before = Infinity, limit, transaction, outcome } = search;
  const [patient, text] = [search.patient, search.text].map((part) => (part ? patternOf(part) : undefined));
  const holdsText = (event: EventSummary): boolean =>
    !text ||
    [
      event.sender,
      event.requestHeaders,
      event.responseHeaders,
      ...event.log.flatMap((line) => Object.values(line) as string[]),
    ].some((part) => text.test(part)) ||
    (['request', 'response'] as const).some((side) => text.test(eventBody(store, space, event.id, side).toString()));
  const matches = (event: EventSummary): boolean =>
    (!transaction || event.transaction === transaction) &&
    (!outcome || (outcome === 'problems' ? event.outcome !== 'Success' : event.outcome === outcome)) &&
    (!patient || patient.test(event.patientId ?? '')) &&
    holdsText(event);

  const deadline = performance.now() + BUDGET_MS;
  const events: EventSummary[] = [];
  for (const event of eventsBefore(store, space, before)) {
    const { id } = event;
    if (matches(event)) {
      if (events.length === limit) return { events, before: id + 1 };
      events.push(event);
    }
    if (performance.now() > deadline) return { events, before: id };
  }
  return { events };
}
