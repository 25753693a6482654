// An LMDB environment, opened as every store here needs it.
import { mkdirSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import type * as Lmdb from 'lmdb';
import { onFirstUse } from '../base/on-first-use.ts';
import { canGrow, diskIsFull, saysFull } from '../base/room.ts';
import { claimFormat } from './format.ts';
import { grouping } from './groups.ts';
import { dataFile } from './pages.ts';

export interface Transactions {
  /** Makes later reads see what other threads have committed. */
  refresh(): void;
  /** Runs `work` alone and atomically: a throw undoes it. Resolves once other threads can read the result. */
  commit<T>(work: () => T): Promise<T>;
  /** As `commit`, but resolves only once the result is on the disk. Concurrent callers share a flush. */
  write<T>(work: () => T): Promise<T>;
  /** Frees the pages that a killed reader, such as a check, still seems to need. lmdb does so only every ten minutes. */
  forgetDeadReaders(): void;
  close(): Promise<void>;
}

const lmdb = onFirstUse<typeof Lmdb>('lmdb');

/** A compressed entry of about 2 KB shares a page of this size, where it would get a 4 KB page to itself. */
const PAGE_BYTES = 8192;

/**
 * Address space, not memory. When a store outgrows its map, lmdb makes one of twice the size and keeps the old. Pages
 * are then faulted in again, and count as resident once for each map.
 */
const MAP_BYTES = 64 * 1024 ** 3;
const CAN_MAP_AHEAD = process.platform !== 'win32' && process.arch.endsWith('64');

/** The root holds only the names of tables, and none has this one. */
const NO_TABLE = '-';

/** lmdb reports a failed commit with a second promise that holds the cause, and that would end the thread if ignored. */
export async function rethrowCause(error: unknown): Promise<never> {
  await (error as { commitError?: Promise<never> } | undefined)?.commitError;
  throw error;
}

/** lmdb reports a write that was cut short as EIO. */
function isForLackOfRoom(error: unknown, folder: string): boolean {
  const { code } = error as { code?: number };
  return saysFull(error) || (code === constants.errno.EIO && !canGrow(folder, statSync(dataFile(folder)).size));
}

export function openRoot(folder: string, readOnly = false): Lmdb.RootDatabase {
  const options = {
    // Transactions of one turn share a commit even without it. It would add a promise of lmdb's own whose rejection, on
    // a failed commit, ends the thread.
    eventTurnBatching: false,
    strictAsyncOrder: true,
    path: join(folder, 'lmdb'),
    noSubdir: false,
    maxDbs: 32,
    maxReaders: 1024,
    noMemInit: true,
    pageSize: PAGE_BYTES,
    readOnly,
  };
  try {
    if (CAN_MAP_AHEAD) return lmdb().open({ ...options, mapSize: MAP_BYTES });
  } catch (error) {
    // Under `ulimit -v` the map starts small.
    if ((error as { code?: number }).code !== constants.errno.ENOMEM) throw error;
  }
  return lmdb().open(options);
}

export function transactionsOf(root: Lmdb.RootDatabase, folder: string): Transactions {
  let hasFailed = false;
  const fail = (error: unknown): Promise<never> =>
    rethrowCause(error).catch((cause: unknown) => {
      hasFailed = true;
      throw isForLackOfRoom(cause, folder) ? diskIsFull(cause) : cause;
    });

  // If a thread dies inside a child transaction, lmdb goes on to commit the half that was written. But the removal that
  // follows fails while a child is open, and then it aborts instead.
  const transact = <T>(work: () => T): Promise<T> =>
    Promise.all([root.transaction(work), root.remove(NO_TABLE)]).then(([result]) => result, fail);

  /** Only a child transaction is undone by a throw. Inside another it runs at once. */
  function attempt(work: () => unknown): () => unknown {
    try {
      const result = root.childTransaction(work);
      return () => result;
    } catch (error) {
      return () => {
        throw error;
      };
    }
  }

  const enqueue = grouping(transact, (works: (() => unknown)[]) => works.map(attempt));
  const commit = <T>(work: () => T): Promise<T> => enqueue(0, work).then((outcome) => outcome() as T);
  return {
    refresh: () => root.resetReadTxn(),
    forgetDeadReaders: () => void root.readerCheck(),
    commit,
    async write(work) {
      // Asked for now, `flushed` is that of this batch. After the commit it could be that of a later one.
      const [result] = await Promise.all([commit(work), root.flushed.then(undefined, fail)]);
      return result;
    },
    async close() {
      // lmdb waits for the last transaction's flush, which for a failed one never comes.
      if (hasFailed) await commit(() => undefined).catch(() => undefined);
      await root.close();
    },
  };
}

export function openEnvironment(
  folder: string,
  formatVersion: number,
  earlierFormats?: number[],
): Transactions & { root: Lmdb.RootDatabase } {
  mkdirSync(folder, { recursive: true });
  claimFormat(folder, formatVersion, earlierFormats);
  const root = openRoot(folder);
  return { root, ...transactionsOf(root, folder) };
}
