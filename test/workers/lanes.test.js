import { Piscina } from 'piscina';
import t from 'tap';
import { openLanes } from '#dist/workers/lanes.js';
import { until } from '../support/demo-pages.js';

const filename = new URL('../support/lane-worker.js', import.meta.url).href;

function open(t, threads) {
  const options = {
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: 100,
    atomics: 'disabled',
    execArgv: [],
  };
  const piscina = new Piscina({ filename, ...options });
  const lanes = openLanes(piscina, 'default', threads);
  t.teardown(() => (lanes.close(), piscina.close()));
  return lanes;
}

t.test('each job gets its own result, and a slow one holds up no other', async (t) => {
  const lanes = open(t, 2);
  await until(
    async () =>
      new Set((await Promise.all([1, 2].map(() => lanes.run({})))).map(({ threadId }) => threadId)).size === 2,
  );
  const ended = [];
  const run = async (order, waitMs) => {
    const bytes = Uint8Array.of(order).buffer;
    const result = await lanes.run({ order, waitMs, bytes }, bytes);
    ended.push(order);
    return [result.order, new Uint8Array(result.bytes)[0], result.threadId];
  };
  const results = await Promise.all(Array.from({ length: 50 }, (_, order) => run(order, order === 0 ? 1500 : 0)));
  t.same(
    results.map(([order, byte]) => [order, byte]),
    results.map((_, order) => [order, order]),
  );
  t.equal(new Set(results.map(([, , thread]) => thread)).size, 2);
  t.equal(ended.at(-1), 0);
  await t.rejects(lanes.run({ order: 'throw' }), { message: 'refused' });
});

t.test("a worker's death fails its jobs, and another takes its place", async (t) => {
  const complaints = t.capture(console, 'error');
  const lanes = open(t, 2);
  const threads = async () =>
    new Set((await Promise.all([1, 2].map(() => lanes.run({})))).map(({ threadId }) => threadId));
  const both = async () => {
    await until(async () => (await threads()).size === 2);
    return threads();
  };
  const before = await both();
  const outcomes = await Promise.allSettled(
    [{ waitMs: 300 }, { waitMs: 300 }, { order: 'exit' }].map((job) => lanes.run(job)),
  );
  t.same(
    outcomes.map(({ status }) => status),
    ['rejected', 'fulfilled', 'rejected'],
  );
  const after = await both();
  t.same([after.size, [...after].filter((thread) => before.has(thread)).length], [2, 1]);
  await Promise.allSettled([1, 2].map(() => lanes.run({ order: 'exit' })));
  t.same(
    [...(await both())].filter((thread) => after.has(thread)),
    [],
    'also when both die at once',
  );
  t.equal(complaints().length, 3);
});

t.test('closing waits for what is under way, and refuses more', async (t) => {
  const lanes = open(t, 1);
  await lanes.run({});
  const last = lanes.run({ order: 'last', waitMs: 100 });
  lanes.close();
  await t.rejects(lanes.run({}), { message: /stopping/ });
  t.match(await last, { order: 'last' });
});
