// The results of posted forms, kept for a while so that their pages have addresses, and can be paged and reloaded.
import { randomUUID } from 'node:crypto';
import { NotFoundError } from '../../../core/base/errors.ts';

export interface Keeper<Result> {
  /** Returns its key. */
  keep(result: Result, bytes: number): string;
  get(key: string): Result;
}

const MAX_KEPT = 50;
const MAX_KEPT_BYTES = 64_000_000;

export function createKeeper<Result>(): Keeper<Result> {
  const kept = new Map<string, { result: Result; bytes: number }>();
  return {
    keep(result, bytes) {
      let total = [...kept.values()].reduce((sum, entry) => sum + entry.bytes, bytes);
      for (const [key, oldest] of kept) {
        if (kept.size < MAX_KEPT && total <= MAX_KEPT_BYTES) break;
        kept.delete(key);
        total -= oldest.bytes;
      }
      const key = randomUUID();
      kept.set(key, { result, bytes });
      return key;
    },
    get(key) {
      const found = kept.get(key);
      if (!found)
        throw new NotFoundError('This result is no longer kept: only the latest are, and only until the server stops.');
      return found.result;
    },
  };
}
