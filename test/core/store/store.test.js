import { createHash } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { constants } from 'node:os';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import t from 'tap';
import { chunksOf, passingChunksOf, webStreamOf } from '#dist/core/base/content.js';
import { explainWrite } from '#dist/core/base/room.js';
import { OBJECT_DICTIONARY } from '#dist/core/store/format.js';
import { openStore } from '#dist/core/store/store.js';
import { scratch, serve, simulator, text } from '../../support/server.js';

t.test('a throw undoes its own writes, and not those that share its commit', async (t) => {
  const store = openStore(scratch());
  t.teardown(() => store.close());
  const write = (key, fails) =>
    store.write(() => {
      store.patients.putSync([1, key], key);
      if (fails) throw new Error('refused');
    });
  const results = await Promise.allSettled([write('a'), write('b', true), write('c')]);
  t.same(
    results.map(({ status }) => status),
    ['fulfilled', 'rejected', 'fulfilled'],
  );
  t.same(
    [...store.patients.getRange()].map(({ value }) => value),
    ['a', 'c'],
  );
});

t.test('work that is written together is undone together, and that of another space stands', async (t) => {
  const store = openStore(scratch());
  t.teardown(() => store.close());
  const write = (space, key, fails) =>
    store.addTogether(space, () => {
      store.patients.putSync([space, key], key);
      if (fails) throw new Error('refused');
      return key;
    });
  const results = await Promise.allSettled([write(1, 'a'), write(2, 'b'), write(1, 'c', true), write(2, 'd')]);
  t.same(
    results.map(({ value }) => value),
    [undefined, 'b', undefined, 'd'],
  );
  t.equal(await write(1, 'e'), 'e');
  t.same(
    [...store.patients.getRange()].map(({ value }) => value),
    ['e', 'b', 'd'],
  );
});

t.test('a store of another format is refused untouched', async (t) => {
  const folder = scratch();
  writeFileSync(join(folder, 'format.json'), '{"version": 99}');
  t.throws(() => openStore(folder), { name: 'UsageError', message: /has format 99, and this xdskit reads format 2/ });
  t.same(readdirSync(folder), ['format.json']);
});

t.test('the dictionary is the one that format 1 was written with', async (t) => {
  t.equal(createHash('sha1').update(OBJECT_DICTIONARY).digest('hex'), '230222fca254b1d8fb25f02fd303267bda944279');
});

t.test("a deleted simulator's data leaves the store", async (t) => {
  const server = await serve(t);
  const [doomed, kept] = [await simulator(server), await simulator(server)];
  for (const { client, patient } of [doomed, kept])
    await client.submit({ patientId: patient, documents: [...Array(400).fill(text()), text(Buffer.alloc(2_000_000))] });
  const folder = join(server.cache, 'xdskit', 'store');
  const store = openStore(folder);
  const space = store.simulators.get(doomed.id);
  const tables = Object.values(store).filter((table) => table.getKeysCount);
  const keysIn = (which) => (
    store.refresh(),
    tables.reduce((sum, table) => sum + table.getKeysCount({ start: [which], end: [which + 1] }), 0)
  );
  const keysBefore = keysIn(space + 1);
  t.ok(keysIn(space) > 4000);
  await server.simulators.delete(doomed.id);
  while (
    keysIn(space) > 0 ||
    ['documents', 'events'].some((files) => readdirSync(join(folder, files)).includes(String(space)))
  )
    await new Promise((resolve) => globalThis.setTimeout(resolve, 20));
  t.same([keysIn(space + 1), readdirSync(join(folder, 'documents'))], [keysBefore, [String(space + 1)]]);
  await store.close();
});

t.test('a thread that dies inside a transaction leaves none of it', async (t) => {
  const store = openStore(scratch());
  t.teardown(() => store.close());
  const dying = `
    const { parentPort, workerData } = require('node:worker_threads');
    import(workerData.module).then(({ openStore }) => {
      const store = openStore(workerData.folder);
      store.write(() => {
        store.counters.putSync([0, 'half'], 1);
        parentPort.postMessage('inside');
        for (;;);
      });
    });`;
  const workerData = { module: import.meta.resolve('#dist/core/store/store.js'), folder: store.folder };
  const worker = new Worker(dying, { eval: true, workerData, execArgv: [] });
  await once(worker, 'message');
  await worker.terminate();
  await store.write(() => store.counters.putSync([0, 'later'], 2));
  t.same([store.counters.get([0, 'half']), store.counters.get([0, 'later'])], [undefined, 2]);
});

t.test('a lack of room is known by its name or its number', async (t) => {
  const { EDQUOT, ENOSPC, EACCES } = constants.errno;
  for (const told of [{ code: 'EFBIG' }, { code: ENOSPC }, { code: 'UNKNOWN', errno: -EDQUOT }])
    t.match(explainWrite(told), { name: 'OutOfRoomError', cause: told });
  for (const told of [{ code: 'EACCES', errno: -EACCES }, { code: EACCES }, new Error('other'), undefined])
    t.equal(explainWrite(told), told);
});

t.test("a reply's stream opens no file until it is read", async (t) => {
  let hasBegun = false;
  async function* chunks() {
    hasBegun = true;
    yield Buffer.from('a');
  }
  const stream = webStreamOf(chunks());
  await setImmediate();
  t.notOk(hasBegun);
  t.equal(String(await buffer(stream)), 'a');
});

t.test('a slice of a file is read whole, or is an error', async (t) => {
  const [path, bytes] = [join(scratch(), 'file'), Buffer.alloc(2_500_000, 'seven b')];
  writeFileSync(path, bytes);
  t.ok((await buffer(chunksOf([{ path, start: 3, length: 2_400_000 }]))).equals(bytes.subarray(3, 2_400_003)));
  for (const read of [chunksOf, passingChunksOf])
    await t.rejects(buffer(read([{ path, start: 3, length: bytes.length }])), /has become shorter/);
});
