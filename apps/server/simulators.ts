import { existsSync } from 'node:fs';
import { ConflictError, messageOf, NotFoundError } from '../../core/base/errors.ts';
import { loadCodes } from '../../core/cache/environments.ts';
import { loadSimulators, removeSimulator, saveSimulator, simulatorFile } from '../../core/cache/simulator-files.ts';
import { hasFeed, type SimulatorType } from '../../core/catalog/actors.ts';
import { checkLock, defaultSettings, readSettings } from '../../core/catalog/settings.ts';
import {
  DEFAULT_SIMULATOR,
  normalizeId,
  readSimulatorId,
  readSimulatorType,
  type Simulator,
  type SimulatorDefinition,
} from '../../core/catalog/simulator.ts';
import { trimEvents } from '../../core/store/record-event.ts';
import { createSpace, dropSpace, isUnused, sweepDropped } from '../../core/store/spaces.ts';
import type { OpenFeed } from './feeds.ts';
import type { Listener } from './listen.ts';
import type { OpenCache } from './open-cache.ts';

export interface LiveSimulator {
  simulator: Simulator;
  /** The same, ready to go to a worker. */
  json: string;
  feed: Listener | undefined;
}

export type Warn = (message: string) => void;

/** The arcs under which NIST's toolkit numbers its simulators. */
const REPOSITORY_ARCS: Partial<Record<SimulatorType, string>> = {
  odds: '1.1.4567248.1',
  odrg: '1.1.4567248.1',
  ids: '1.1.4567332.10',
};
const REPOSITORY_ARC = '1.1.4567332.1';
const homeArc = (type: SimulatorType): string => `urn:oid:1.1.4567334.${type === 'rig' ? 101 : 1}`;

function withSpace(definition: SimulatorDefinition, space: number): Simulator {
  const { type, config } = definition;
  const repositoryUniqueId = config.repositoryUniqueId || `${REPOSITORY_ARCS[type] ?? REPOSITORY_ARC}.${space}`;
  const homeCommunityId = config.homeCommunityId || `${homeArc(type)}.${space}`;
  return { ...definition, space, config: { ...config, repositoryUniqueId, homeCommunityId } };
}

/** The simulators of an open cache: their files, their data and, while a server runs, their feed ports. */
export class Simulators {
  /** The URL at which they reach each other, once a server listens. */
  origin = '';
  readonly #owner: OpenCache;
  readonly #warn: Warn;
  readonly #live = new Map<string, LiveSimulator>();
  readonly #closing = new AbortController();
  #ids: string[] | undefined;
  #openFeed: OpenFeed | undefined;
  #lastChange: Promise<unknown> = Promise.resolve();
  #lastSweep: Promise<unknown> = Promise.resolve();

  private constructor(owner: OpenCache, warn: Warn) {
    this.#owner = owner;
    this.#warn = warn;
  }

  static async load(owner: OpenCache, warn: Warn): Promise<Simulators> {
    const { cache, store } = owner;
    if (isUnused(store) && !existsSync(simulatorFile(cache, DEFAULT_SIMULATOR))) {
      saveSimulator(cache, withSpace({ id: DEFAULT_SIMULATOR, type: 'rr', config: defaultSettings('rr') }, 1));
    }
    const definitions = loadSimulators(cache, warn);
    const loaded = await store.write(() =>
      definitions.map((definition) =>
        withSpace(definition, store.simulators.get(definition.id) ?? createSpace(store, definition.id)),
      ),
    );
    const simulators = new Simulators(owner, warn);
    for (const simulator of loaded)
      simulators.#live.set(simulator.id, { simulator, json: JSON.stringify(simulator), feed: undefined });
    simulators.#sweep();
    return simulators;
  }

  get count(): number {
    return this.#live.size;
  }

  /** In the order of the alphabet. */
  get ids(): readonly string[] {
    return (this.#ids ??= [...this.#live.keys()].sort());
  }

  list(): LiveSimulator[] {
    return this.ids.map((id) => this.get(id));
  }

  find(id: string): LiveSimulator | undefined {
    return this.#live.get(id) ?? this.#live.get(normalizeId(id));
  }

  get(id: string): LiveSimulator {
    const live = this.find(id);
    if (!live)
      throw new NotFoundError(
        `There is no simulator ${JSON.stringify(id)}. "xdskit sim list" shows those that exist, and "xdskit sim create" makes one.`,
      );
    return live;
  }

  /** Opens every feed port. Only the default simulator's is worth refusing to start for. */
  async openFeeds(openFeed: OpenFeed): Promise<void> {
    this.#openFeed = openFeed;
    // Fixed ports first, so that none is given away as a free one.
    const isFixed = ({ simulator }: LiveSimulator): number =>
      Number(simulator.id === DEFAULT_SIMULATOR) * 2 + Number(simulator.config.feedPort > 0);
    for (const live of this.list().sort((a, b) => isFixed(b) - isFixed(a))) {
      const { simulator } = live;
      if (!hasFeed(simulator.type)) continue;
      try {
        if (simulator.config.feedPort === 0) await this.#adopt(live, simulator);
        else live.feed = await openFeed(simulator.config.feedPort, () => live.simulator);
      } catch (error) {
        if (simulator.id === DEFAULT_SIMULATOR) throw error;
        live.feed = await openFeed(0, () => live.simulator);
        this.#warn(`${simulator.id}: ${messageOf(error)} Until the next start its feed is on port ${live.feed.port}.`);
      }
    }
  }

  /** Makes `wanted` the simulator's state, in its file and for the next transaction; or, on a throw, changes nothing. */
  async #adopt(live: LiveSimulator, wanted: Simulator): Promise<void> {
    const { feedPort } = wanted.config;
    const previous = live.feed;
    const keepsFeed = previous && (feedPort === previous.port || feedPort === live.simulator.config.feedPort);
    const feed = keepsFeed || !hasFeed(wanted.type) ? previous : await this.#openFeed?.(feedPort, () => live.simulator);
    // A chosen port is kept, so that clients find it again after a restart. The default simulator's follows --hl7-port.
    const simulator =
      feed && feedPort === 0 && wanted.id !== DEFAULT_SIMULATOR
        ? { ...wanted, config: { ...wanted.config, feedPort: feed.port } }
        : wanted;
    try {
      saveSimulator(this.#owner.cache, simulator);
    } catch (error) {
      if (feed !== previous) await feed?.close();
      throw error;
    }
    Object.assign(live, { simulator, json: JSON.stringify(simulator), feed });
    if (feed !== previous) await previous?.close();
  }

  /** Changes run one after another, so that two of one id cannot cross. */
  #change<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#lastChange.then(work);
    this.#lastChange = result.catch(() => undefined);
    return result;
  }

  #sweep(): void {
    const { signal } = this.#closing;
    this.#lastSweep = this.#lastSweep
      .then(() => (signal.aborted ? undefined : sweepDropped(this.#owner.store, signal)))
      .catch((error: unknown) =>
        this.#warn(`The data of a deleted simulator is still on the disk: ${messageOf(error)}`),
      );
  }

  async #dropData(id: string): Promise<void> {
    const { store } = this.#owner;
    await store.write(() => dropSpace(store, id));
    this.#sweep();
  }

  create(givenId: unknown, givenType: unknown, givenConfig: unknown = {}): Promise<LiveSimulator> {
    const { cache, store } = this.#owner;
    return this.#change(async () => {
      const id = readSimulatorId(givenId);
      const type = readSimulatorType(givenType);
      const config = { ...defaultSettings(type), ...readSettings(type, givenConfig) };
      loadCodes(cache, config.environment);
      if (this.#live.has(id))
        throw new ConflictError(`The simulator ${id} exists already. Change it, or delete it first.`);
      if (existsSync(simulatorFile(cache, id)))
        throw new ConflictError(
          `${simulatorFile(cache, id)} exists, but was not read at the start. Mend it and restart, or remove it.`,
        );
      const simulator = withSpace({ id, type, config }, await store.write(() => createSpace(store, id)));
      const live: LiveSimulator = { simulator, json: '', feed: undefined };
      try {
        await this.#adopt(live, simulator);
      } catch (error) {
        await this.#dropData(id);
        throw error;
      }
      this.#live.set(id, live);
      this.#ids = undefined;
      return live;
    });
  }

  update(id: string, givenConfig: unknown): Promise<LiveSimulator> {
    const { cache, store } = this.#owner;
    return this.#change(async () => {
      const live = this.get(id);
      const changes = readSettings(live.simulator.type, givenConfig);
      checkLock(live.simulator.id, live.simulator.config, changes);
      if (changes.environment) loadCodes(cache, changes.environment);
      await this.#adopt(live, { ...live.simulator, config: { ...live.simulator.config, ...changes } });
      if (changes.maxEvents || changes.maxEventMegabytes) await trimEvents(store, live.simulator);
      return live;
    });
  }

  /** Empties a simulator. Its settings and addresses stay. */
  reset(id: string): Promise<LiveSimulator> {
    const { cache, store } = this.#owner;
    return this.#change(async () => {
      const live = this.get(id);
      // An id that was made up from the old space must be in the file, or the next start would make up another.
      saveSimulator(cache, live.simulator);
      const simulator = { ...live.simulator, space: await store.write(() => createSpace(store, live.simulator.id)) };
      Object.assign(live, { simulator, json: JSON.stringify(simulator) });
      this.#sweep();
      return live;
    });
  }

  delete(id: string): Promise<void> {
    return this.#change(async () => {
      const { simulator, feed } = this.get(id);
      removeSimulator(this.#owner.cache, simulator.id);
      this.#live.delete(simulator.id);
      this.#ids = undefined;
      await feed?.close();
      await this.#dropData(simulator.id);
    });
  }

  async close(): Promise<void> {
    await this.#lastChange;
    this.#closing.abort();
    await Promise.all([this.#lastSweep, ...[...this.#live.values()].flatMap(({ feed }) => feed?.close() ?? [])]);
  }
}
