// The built-in registry and repository: one simulator, which is read as any consumer would read it.
import { Buffer } from 'node:buffer';
import { NotFoundError } from '../../../core/base/errors.ts';
import type { Site } from '../../../core/cache/site-file.ts';
import { DEFAULT_SIMULATOR } from '../../../core/catalog/simulator.ts';
import { createClient } from '../../../core/client/client.ts';
import { decodeHl7, field, parseHl7 } from '../../../core/hl7/message.ts';
import type { DocumentEntry } from '../../../core/metadata/plain.ts';
import { CONSOLE_PATH, withQuery } from '../../console/paths.ts';
import type { EventInfo } from '../../server/api.ts';
import { DEFAULT_HOST } from '../../server/defaults.ts';
import type { Server } from '../../server/server.ts';
import type { ArrivedMessage } from './archive.ts';

type Feed = Pick<ArrivedMessage, 'time' | 'type' | 'text'>;

export interface Xds {
  site: Site;
  /** Where the feed of each HL7 version goes, and where submissions go. */
  feedUrls: Record<2 | 3, string>;
  provideUrl: string;
  /** The console's page of a patient. */
  inspectorOf(patientId: string): string;
  /** By ITI-18. A patient's id is a CX. */
  findDocuments(patientId: string): Promise<DocumentEntry[]>;
  /** By ITI-43. */
  retrieve(uniqueId: string): Promise<{ mimeType: string; content: Buffer }>;
  /** The feeds of these patients since a time, as far as the simulator's event log still holds them. */
  feedsOf(patientIds: string[], since: number): Promise<Feed[]>;
}

const EVENTS_A_PAGE = 500;

const FEED_READERS: Record<string, (bytes: Buffer) => Pick<Feed, 'type' | 'text'>> = {
  pif: (bytes) => ({ type: field(parseHl7(bytes), 'MSH', 9), text: decodeHl7(bytes) }),
  pifv3: (bytes) => ({ type: 'ITI-44', text: bytes.toString() }),
};

async function* eventsSince(url: string, since: number): AsyncGenerator<EventInfo> {
  for (let before = Number.MAX_SAFE_INTEGER; ;) {
    const events = (await (await fetch(`${url}?limit=${EVENTS_A_PAGE}&before=${before}`)).json()) as EventInfo[];
    yield* events.filter(({ time }) => Date.parse(time) >= since);
    const oldest = events.at(-1);
    if (!oldest || events.length < EVENTS_A_PAGE || Date.parse(oldest.time) < since) return;
    before = oldest.id;
  }
}

export async function startXds(server: Server, validatePatients: boolean): Promise<Xds> {
  const { site, endpoints } = await server.simulators.update(DEFAULT_SIMULATOR, { validatePatients });
  const client = createClient({ site });
  const events = `${server.url}/api/sims/${DEFAULT_SIMULATOR}/events`;

  return {
    site,
    feedUrls: { 2: `http://${DEFAULT_HOST}:${site.feed?.port}`, 3: endpoints['reg/pifv3'] ?? '' },
    provideUrl: endpoints['rep/prb'] ?? '',

    inspectorOf: (patient) =>
      withQuery(`${server.url}${CONSOLE_PATH}/simulators/${DEFAULT_SIMULATOR}/patient`, { patient }),

    async findDocuments(patientId) {
      return (await client.query({ query: 'FindDocuments', patientId })).entries;
    },

    async retrieve(uniqueId) {
      const { documents, errors } = await client.retrieve([{ uniqueId }]);
      if (documents[0]) return documents[0];
      throw new NotFoundError(`The repository returned no document. ${errors.map(({ message }) => message).join(' ')}`);
    },

    async feedsOf(patientIds, since) {
      const feeds: Feed[] = [];
      for await (const { id, time, transaction, patientId = '' } of eventsSince(events, since)) {
        const read = FEED_READERS[transaction];
        if (!read || !patientIds.includes(patientId)) continue;
        const response = await fetch(`${events}/${id}/request_body.bin`);
        const bytes = Buffer.from(await response.arrayBuffer());
        if (response.ok) feeds.unshift({ time: Date.parse(time), ...read(bytes) });
      }
      return feeds;
    },
  };
}
