// The file that the console's worker runs. It is apart from the simulators', which a large message on show must not hold up.
import { workerData } from 'piscina';
import { UsageError } from '../../core/base/errors.ts';
import type { Cache } from '../../core/cache/layout.ts';
import { type Holdings, type JobName, JOBS } from '../../core/inspect/jobs.ts';
import { openStore } from '../../core/store/store.ts';

/** An error loses its class on the way between threads. */
export type Answer = { result: unknown } | { refusal: Pick<Error, 'name' | 'message'> };

const cache = workerData as Cache;
const holdings: Holdings = { cache, store: openStore(cache.store) };

export async function inspect({ name, job }: { name: JobName; job: never }): Promise<Answer> {
  const work: (job: never, holdings: Holdings) => unknown = JOBS[name];
  holdings.store.refresh();
  try {
    return { result: await work(job, holdings) };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { refusal: { name: error.name, message: error.message } };
  }
}

export function ready(): true {
  return true;
}
