// The front's end of the hand-over. A message between threads costs about as much as a whole small request, so all
// jobs of one turn of the event loop cross in one message, and so do their results.
import { setImmediate } from 'node:timers';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Piscina } from 'piscina';

/** A batch in either direction: each job or answer after its number. Null ends the lane. */
export type Batch<Item> = (number | Item)[] | null;

/** In larger batches the threads would take turns, where they should overlap. */
export const MAX_BATCH = 8;

export type Answer<Result> = Result | { failure: string };

export interface Lanes<Job, Result> {
  run(job: Job, transfer: ArrayBuffer | undefined): Promise<Result>;
  close(): void;
}

interface Lane<Job, Result> {
  port: MessagePort;
  waiting: Map<number, { resolve: (result: Result) => void; reject: (error: unknown) => void }>;
  batch: (number | Job)[];
  transfer: ArrayBuffer[];
}

/** Each lane is one Piscina task, `name`, that lasts as long as its worker. So Piscina tells when that dies, and replaces it. */
export function openLanes<Job, Result extends object>(
  piscina: Piscina,
  name: string,
  count: number,
): Lanes<Job, Result> {
  const lanes = new Set<Lane<Job, Result>>();
  let [lastNumber, isClosed, isFlushDue] = [0, false, false];

  function open(isReplacement: boolean): void {
    const { port1: port, port2 } = new MessageChannel();
    const lane: Lane<Job, Result> = { port, waiting: new Map(), batch: [], transfer: [] };
    const receive = (answers: NonNullable<Batch<Answer<Result>>>): void => {
      for (let at = 0; at < answers.length; at += 2) {
        const [waiting, answer] = [lane.waiting.get(answers[at] as number), answers[at + 1] as Answer<Result>];
        lane.waiting.delete(answers[at] as number);
        if ('failure' in answer) waiting?.reject(new Error(answer.failure));
        else waiting?.resolve(answer);
      }
    };
    port.on('message', receive);
    const end = (error: unknown): void => {
      lanes.delete(lane);
      // The task's end comes by another channel, and may overtake its last answers.
      for (let last; (last = receiveMessageOnPort(port));) receive(last.message as Parameters<typeof receive>[0]);
      port.close();
      for (const { reject } of lane.waiting.values()) reject(error ?? new Error('The server is stopping.'));
      if (isClosed) return;
      console.error('A worker failed:', error);
      open(true);
    };
    lanes.add(lane);
    const attach = (): void => void piscina.run(port2, { name, transferList: [port2] }).then(end, end);
    // Until the new worker is ready, Piscina would give the task to one that has a lane. Jobs wait in the port.
    if (isReplacement) piscina.once('workerCreate', () => setImmediate(attach));
    else attach();
  }

  function send({ port, batch, transfer }: Lane<Job, Result>): void {
    if (batch.length > 0) port.postMessage(batch.splice(0), transfer.splice(0));
  }

  function flush(): void {
    isFlushDue = false;
    lanes.forEach(send);
  }

  for (let opened = 0; opened < count; opened++) open(false);
  return {
    run: (job, transfer) =>
      new Promise((resolve, reject) => {
        let idlest: Lane<Job, Result> | undefined;
        for (const lane of lanes) if (!idlest || lane.waiting.size < idlest.waiting.size) idlest = lane;
        if (!idlest || isClosed) throw new Error('The server is stopping.');
        idlest.waiting.set(++lastNumber, { resolve, reject });
        idlest.batch.push(lastNumber, job);
        if (transfer) idlest.transfer.push(transfer);
        if (idlest.batch.length >= 2 * MAX_BATCH) send(idlest);
        if (!isFlushDue) setImmediate(flush);
        isFlushDue = true;
      }),
    close() {
      isClosed = true;
      flush();
      for (const { port } of lanes) port.postMessage(null);
    },
  };
}
