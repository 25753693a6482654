// A cache with many simulators, and many events in the log of the default one.
import { openCache } from '../../apps/server/open-cache.ts';
import { startServer } from '../../apps/server/server.ts';
import { Simulators } from '../../apps/server/simulators.ts';
import { locateCache } from '../../core/cache/layout.ts';
import { saveSimulator } from '../../core/cache/simulator-files.ts';
import { defaultSettings } from '../../core/catalog/settings.ts';
import { DEFAULT_SIMULATOR } from '../../core/catalog/simulator.ts';
import { createClient } from '../../core/client/client.ts';
import { eventBody, findEvent } from '../../core/store/events.ts';
import { recordEvent } from '../../core/store/record-event.ts';

const EVENTS_A_COMMIT = 2000;

const patientOf = (number: number): string => `P${number}^^^&2.999.7&ISO`;

/** The events are copies of one real query's, each for a patient of its own, and every other one a Failure. */
export async function fillCache(folder: string, simulators: number, events: number): Promise<void> {
  const server = await startServer({ cache: folder, port: 0, hl7Port: 0, workers: 1 });
  const { site } = await server.simulators.update(DEFAULT_SIMULATOR, { maxEvents: events, maxEventMegabytes: 100_000 });
  await createClient({ site }).query({ query: 'FindDocuments', patientId: patientOf(0) });
  await server.close();

  const owner = openCache(locateCache(folder));
  const { cache, store } = owner;
  for (let number = 1; number < simulators; number++)
    saveSimulator(cache, {
      id: `default__sim${number}`,
      type: 'rep',
      config: { ...defaultSettings('rep'), repositoryUniqueId: `2.999.8.${number}` },
    });
  const loaded = await Simulators.load(owner, console.error);
  const { simulator } = loaded.get(DEFAULT_SIMULATOR);
  const first = findEvent(store, simulator.space, 1);
  if (!first || loaded.count !== simulators) throw new Error('The cache was not filled.');
  const { time, sender, actor, transaction, log, registered, stored } = first;
  const request = { headers: first.requestHeaders, body: [eventBody(store, simulator.space, 1, 'request')] };
  const response = { headers: first.responseHeaders, body: [eventBody(store, simulator.space, 1, 'response')] };
  const copy = (number: number): Promise<void> =>
    recordEvent(store, simulator, number % 2 ? 'Failure' : 'Success', () => ({
      time,
      sender,
      actor,
      transaction,
      log,
      registered,
      stored,
      request,
      response,
      patientId: patientOf(number),
    }));
  for (let done = 1; done < events; done += EVENTS_A_COMMIT)
    await Promise.all(
      Array.from({ length: Math.min(EVENTS_A_COMMIT, events - done) }, (_, index) => copy(done + index)),
    );
  await loaded.close();
  await owner.close();
}
