// An LMDB environment, opened as every store here needs it.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type * as Lmdb from 'lmdb';
import { onFirstUse } from '../base/on-first-use.ts';
import { claimFormat } from './format.ts';
import { grouping } from './groups.ts';

export interface Transactions {
  /** Makes later reads see what other threads have committed. */
  refresh(): void;
  /** Runs `work` alone and atomically: a throw undoes it. Resolves once other threads can read the result. */
  commit<T>(work: () => T): Promise<T>;
  /** As `commit`, but resolves only once the result is on the disk. Concurrent callers share a flush. */
  write<T>(work: () => T): Promise<T>;
  /**
   * As `write`, but a throw undoes and fails all the work of that space that is waiting with it. That spares each its own
   * copy of every page that it touches.
   */
  writeTogether<T>(space: number, work: () => T): Promise<T>;
  close(): Promise<void>;
}

const lmdb = onFirstUse<typeof Lmdb>('lmdb');

/** A compressed entry of about 2 KB shares a page of this size, where it would get a 4 KB page to itself. */
const PAGE_BYTES = 8192;

/** lmdb reports a failed commit with a second promise that holds the cause, and that would end the thread if ignored. */
export async function rethrowCause(error: unknown): Promise<never> {
  await (error as { commitError?: Promise<never> } | undefined)?.commitError;
  throw error;
}

export function openEnvironment(
  folder: string,
  formatVersion: number,
  earlierFormats?: number[],
): Transactions & { root: Lmdb.RootDatabase } {
  mkdirSync(folder, { recursive: true });
  claimFormat(folder, formatVersion, earlierFormats);
  // Transactions of one turn share a commit even without eventTurnBatching, which would add a promise of lmdb's own
  // whose rejection, on a failed commit, ends the thread.
  const root = lmdb().open({
    eventTurnBatching: false,
    path: join(folder, 'lmdb'),
    noSubdir: false,
    maxDbs: 32,
    maxReaders: 1024,
    noMemInit: true,
    pageSize: PAGE_BYTES,
  });
  // Only a child transaction is undone by a throw.
  const commit = <T>(work: () => T): Promise<T> => root.childTransaction(work).catch(rethrowCause);
  const write = async <T>(work: () => T): Promise<T> => {
    // Asked for now, `flushed` is that of this batch. After the commit it could be that of a later one.
    const [result] = await Promise.all([commit(work), root.flushed.then(undefined, rethrowCause)]);
    return result;
  };
  const writeTogether = grouping(write, (works: (() => unknown)[]) =>
    works.map((work) => work()),
  ) as Transactions['writeTogether'];
  return { root, refresh: () => root.resetReadTxn(), commit, write, writeTogether, close: () => root.close() };
}
