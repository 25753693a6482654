import { listSessions } from '../../core/cache/sessions.ts';
import { createConsolePool } from '../../workers/console/pool.ts';
import type { Services } from '../console/services.ts';
import { isLoopback } from './defaults.ts';
import { addressesOf, describeSimulator } from './describe.ts';
import type { OpenCache } from './open-cache.ts';
import type { Simulators } from './simulators.ts';

export interface ConsoleServices extends Services {
  close(): Promise<void>;
}

/** `host` is the address that the server is bound to. */
export function createConsoleServices(
  { cache, store }: OpenCache,
  simulators: Simulators,
  host: string,
): ConsoleServices {
  const pool = createConsolePool(cache);
  const closers = [() => pool.close()];
  return {
    cache,
    store,
    simulators: {
      ids: () => simulators.ids,
      get: (id) => simulators.get(id).simulator,
      reach(id, base = simulators.origin) {
        const info = describeSimulator(simulators.get(id), base);
        return { site: info.site, addresses: addressesOf(info) };
      },
      create: (id, type, config) => simulators.create(id, type, config),
      update: (id, config) => simulators.update(id, config),
      reset: (id) => simulators.reset(id),
      delete: (id) => simulators.delete(id),
    },
    sessions: () => listSessions(cache, simulators.ids),
    inspect: pool.inspect,
    describeApi: async (base) => (await import('./api/description.ts')).describeApi(base),
    isOnLoopback: isLoopback(host),
    onClose: (close) => void closers.push(close),
    close: async () => void (await Promise.allSettled(closers.map((close) => close()))),
  };
}
