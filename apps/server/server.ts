import { availableParallelism } from 'node:os';
import { messageOf, UsageError } from '../../core/base/errors.ts';
import { type Cache, locateCache } from '../../core/cache/layout.ts';
import type { SimulatorType } from '../../core/catalog/actors.ts';
import type { Settings } from '../../core/catalog/settings.ts';
import { startPool } from '../../workers/pool.ts';
import { createApp } from './app.ts';
import { createConsoleServices } from './console-services.ts';
import { readContextPath } from './context-path.ts';
import { DEFAULT_HL7_PORT, DEFAULT_HOST, DEFAULT_PORT } from './defaults.ts';
import { describeSimulator, type SimulatorInfo } from './describe.ts';
import { feedOpener } from './feeds.ts';
import { loadPlatform } from './http/platform.ts';
import { localUrl } from './listen.ts';
import { createMetrics } from './metrics.ts';
import { openCache } from './open-cache.ts';
import { Simulators, type Warn } from './simulators.ts';

export interface ServerOptions {
  /** The External Cache. Default: `XDSKIT_CACHE`, else a folder in the user's data directory. */
  cache?: string | undefined;
  /** Default 127.0.0.1. */
  host?: string | undefined;
  /** Default 8080. With 0 the system chooses. */
  port?: number | undefined;
  /** The feed port of `default__rr`. Default 2575. With 0 the system chooses. */
  hl7Port?: number | undefined;
  /** A path such as `/xdstools` that starts every URL. The routes also answer without it. Default: none. */
  contextPath?: string | undefined;
  /** Default: one for each core. */
  workers?: number | undefined;
  /** Data sets of images that lie outside the ImageCache: each one's folder, by its name. */
  dataSets?: Record<string, string> | undefined;
  /** Hears of what is wrong but does not stop the server. Default: standard error. */
  warn?: Warn | undefined;
}

export interface SimulatorAdmin {
  list(): SimulatorInfo[];
  get(id: string): SimulatorInfo;
  create(simulator: { id: string; type: SimulatorType; config?: Partial<Settings> }): Promise<SimulatorInfo>;
  update(id: string, config: Partial<Settings>): Promise<SimulatorInfo>;
  delete(id: string): Promise<void>;
}

export interface Server {
  /** With the context path, if there is one. */
  url: string;
  /** The absolute path of the External Cache. */
  cache: string;
  workers: number;
  simulators: SimulatorAdmin;
  /** Stops accepting, answers what is under way, and frees the cache. */
  close(): Promise<void>;
}

const MAX_WORKERS = 256;

function administer(simulators: Simulators, url: string): SimulatorAdmin {
  return {
    list: () => simulators.list().map((live) => describeSimulator(live, url)),
    get: (id) => describeSimulator(simulators.get(id), url),
    create: async ({ id, type, config }) => describeSimulator(await simulators.create(id, type, config), url),
    update: async (id, config) => describeSimulator(await simulators.update(id, config), url),
    delete: (id) => simulators.delete(id),
  };
}

/** The simulators do not need the kits, so nothing that is wrong with them stops the server. */
async function indexKits(cache: Cache, warn: Warn): Promise<void> {
  try {
    const { reindex } = await import('../../core/testkit/docs/reindex.ts');
    for (const problem of reindex(cache).flatMap(({ problems }) => problems)) warn(problem);
  } catch (error) {
    warn(`The test kits were not indexed: ${messageOf(error)}`);
  }
}

/** Resolves once every port is open and the workers are ready. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const {
    host = DEFAULT_HOST,
    port = DEFAULT_PORT,
    hl7Port = DEFAULT_HL7_PORT,
    workers = Math.min(availableParallelism(), MAX_WORKERS),
    warn = console.error,
  } = options;
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS)
    throw new UsageError(`The number of workers is ${workers}; it must be from 1 to ${MAX_WORKERS}.`);
  const cache = { ...locateCache(options.cache), dataSets: options.dataSets };
  const contextPath = readContextPath(options.contextPath);
  const owner = openCache(cache);

  const opened: { close(): Promise<void> }[] = [owner];
  const keep = <Part extends (typeof opened)[number]>(part: Part): Part => (opened.unshift(part), part);
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= opened.reduce((earlier, part) => earlier.finally(() => part.close()), Promise.resolve()));
  try {
    // This thread is idle while the workers load.
    const [pool] = await Promise.all([startPool(cache, workers).then(keep), indexKits(cache, warn)]);
    const simulators = keep(await Simulators.load(owner, warn));
    const metrics = createMetrics({ simulators: () => simulators.count, workers });
    await simulators.openFeeds(feedOpener({ host, hl7Port, pool, metrics }));
    const platform = await loadPlatform();
    const pages = keep(createConsoleServices(owner, simulators, host));
    const app = createApp(owner, { simulators, pool, platform, metrics, spool: cache.spool }, contextPath, pages);
    const http = keep(await platform.listen(app, { host, port }));
    const url = localUrl({ host, port: http.port }) + contextPath;
    keep({ close: () => pages.stopRuns() });
    // Kept last, so it comes first: the listeners must not wait for an ordered delay.
    keep({ close: () => Promise.resolve(pool.hurry()) });
    owner.lock.publish(url);
    simulators.origin = url;
    return { url, cache: cache.root, workers, simulators: administer(simulators, url), close };
  } catch (error) {
    await close();
    throw error;
  }
}
