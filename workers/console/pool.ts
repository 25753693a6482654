import type { Piscina } from 'piscina';
import { ConflictError, NotFoundError, UsageError } from '../../core/base/errors.ts';
import type { Cache } from '../../core/cache/layout.ts';
import type { Inspect } from '../../core/inspect/jobs.ts';
import { startWorkers } from '../start.ts';
import type { Answer } from './entry.ts';

export interface ConsolePool {
  inspect: Inspect;
  close(): Promise<void>;
}

/** Past this the worker is replaced and the page fails, where the whole process would otherwise be at risk. */
const HEAP = { maxOldGenerationSizeMb: 2048 };

/** Its one worker starts with the first job, so a server whose console is never opened pays nothing for it. */
export function createConsolePool(cache: Cache): ConsolePool {
  let started: Promise<Piscina> | undefined;
  let isClosed = false;
  return {
    async inspect(name, job) {
      if (isClosed) throw new ConflictError('The server is stopping.');
      started ??= startWorkers('console/entry', cache, 1, HEAP);
      const answer = (await (await started).run({ name, job }, { name: 'inspect' })) as Answer;
      if ('result' in answer) return answer.result as never;
      const Refusal = [NotFoundError, ConflictError].find((kind) => kind.name === answer.refusal.name) ?? UsageError;
      throw new Refusal(answer.refusal.message);
    },
    async close() {
      isClosed = true;
      await (await started?.catch(() => undefined))?.destroy();
    },
  };
}
