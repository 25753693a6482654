import { threadId } from 'node:worker_threads';
import { serveLane } from '#dist/workers/serve-lane.js';

export default (port) =>
  serveLane(port, async ({ order, waitMs = 0, bytes }, transfer) => {
    if (order === 'exit') process.exit(3);
    if (order === 'throw') throw new Error('refused');
    await new Promise((resolve) => globalThis.setTimeout(resolve, waitMs));
    if (bytes) transfer.push(bytes);
    return { order, bytes, threadId };
  });
