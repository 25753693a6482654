// A worker's end of the hand-over that lanes.ts describes.
import { setImmediate } from 'node:timers';
import type { MessagePort } from 'node:worker_threads';
import { messageOf } from '../core/base/errors.ts';
import { type Answer, type Batch, MAX_BATCH } from './lanes.ts';

let hasLane = false;

/** `work` adds to `transfer` the buffers that go back with its result. Resolves once the lane is ended and all is answered. */
export function serveLane<Job, Result>(
  port: MessagePort,
  work: (job: Job, transfer: ArrayBuffer[]) => Promise<Result>,
): Promise<void> {
  if (hasLane) return Promise.resolve(port.close());
  hasLane = true;
  port.postMessage([]);
  const answers: NonNullable<Batch<Answer<Result>>> = [];
  const buffers: ArrayBuffer[] = [];
  let [underWay, isEnded] = [0, false];
  return new Promise((resolve) => {
    function flush(): void {
      if (answers.length > 0) port.postMessage(answers.splice(0), buffers.splice(0));
      if (isEnded && underWay === 0) resolve();
    }
    async function serve(number: number, job: Job): Promise<void> {
      const transfer: ArrayBuffer[] = [];
      underWay++;
      const answer = await work(job, transfer).catch((error: unknown) => ({ failure: messageOf(error) }));
      underWay--;
      buffers.push(...transfer);
      if (answers.push(number, answer) === 2) setImmediate(flush);
      if (answers.length >= 2 * MAX_BATCH) flush();
    }
    port.on('message', (batch: Batch<Job>) => {
      isEnded = batch === null;
      if (!batch) return flush();
      for (let at = 0; at < batch.length; at += 2) void serve(batch[at] as number, batch[at + 1] as Job);
    });
  });
}
