// A space is the number that starts all keys of one simulator.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { NotFoundError } from '../base/errors.ts';
import type { Store } from './store.ts';

/** Space 0 belongs to no simulator: its counters are the store's own. */
const LAST_SPACE = [0, 'lastSpace'];
const DROPPED = 'dropped';
const KEYS_A_STEP = 2000;

export function filesFolder({ folder }: Store, space: number): string {
  return join(folder, 'documents', String(space));
}

export function bodiesFolder({ folder }: Store, space: number): string {
  return join(folder, 'events', String(space));
}

/** Whether no simulator has ever been made here. */
export function isUnused({ counters }: Store): boolean {
  return counters.get(LAST_SPACE) === undefined;
}

/** In a transaction: fails when the simulator was deleted while its request was under way. */
export function requireSpace({ counters }: Store, space: number): number {
  const last = counters.get([space, 'sequence']);
  if (last === undefined) throw new NotFoundError('The simulator was deleted while this request was in progress.');
  return last;
}

/** In a transaction: takes `count` rising numbers, and returns the first. Keys made of them are appended, which is cheap. */
export function takeSequence(store: Store, space: number, count = 1): number {
  const last = requireSpace(store, space);
  store.counters.putSync([space, 'sequence'], last + count);
  return last + 1;
}

/** In a transaction: detaches a simulator from its data, which `sweepDropped` then removes. */
export function dropSpace({ simulators, counters }: Store, id: string): void {
  const space = simulators.get(id);
  if (space === undefined) return;
  simulators.removeSync(id);
  counters.removeSync([space, 'sequence']);
  counters.putSync([0, DROPPED, space], space);
}

/** In a transaction: gives a simulator a new, empty space. */
export function createSpace(store: Store, id: string): number {
  dropSpace(store, id);
  const space = (store.counters.get(LAST_SPACE) ?? 0) + 1;
  store.counters.putSync(LAST_SPACE, space);
  store.counters.putSync([space, 'sequence'], 0);
  store.simulators.putSync(id, space);
  return space;
}

/** Removes dropped spaces in short transactions, so that other simulators carry on. An interrupted sweep resumes with the next. */
export async function sweepDropped(store: Store, signal: AbortSignal): Promise<void> {
  const { counters } = store;
  const dropped = [...counters.getRange({ start: [0, DROPPED, 0], end: [0, DROPPED, Infinity] })];
  for (const { key, value: space } of dropped) {
    const removeSome = (): boolean => {
      let room = KEYS_A_STEP;
      for (const table of store.spaced) {
        const keys = [...table.getKeys({ start: [space], end: [space + 1], limit: room })];
        for (const found of keys) table.removeSync(found);
        room -= keys.length;
        if (room === 0) return true;
      }
      return false;
    };
    while (await store.commit(removeSome)) if (signal.aborted) return;
    for (const folder of [bodiesFolder, filesFolder]) await rm(folder(store, space), { recursive: true, force: true });
    await store.commit(() => counters.removeSync(key));
    if (signal.aborted) return;
  }
}
