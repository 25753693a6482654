import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { post } from '../../support/messages.js';
import { api, patientId, serve, simulator, text } from '../../support/server.js';

const server = await serve(t);
const eventsOf = async ({ id }, page = '') => (await api(server, 'GET', `/sims/${id}/events${page}`)).body;
const fileOf = async ({ id }, event, file) => (await api(server, 'GET', `/sims/${id}/events/${event.id}/${file}`)).body;

t.test('an event holds the whole exchange', async (t) => {
  const sim = await simulator(server);
  const started = new Date().toISOString();
  const {
    entries: [{ entryUuid }],
  } = await sim.client.submit({ patientId: sim.patient, documents: [text('<script>')] });
  const reply = await post(sim.endpoints['reg/sq'], '<broken', 'application/soap+xml', { 'X-Trace': 'abc' });
  const [fault, provide, feed] = await eventsOf(sim);

  t.match(
    [fault, provide, feed],
    [
      { id: 3, transaction: 'sq', outcome: 'Fault' },
      { id: 2, actor: 'rep', transaction: 'prb', outcome: 'Success', patientId: sim.patient },
      { id: 1, transaction: 'pif' },
    ],
  );
  t.ok(provide.time >= started && provide.time <= fault.time);
  t.same(
    [
      await fileOf(sim, fault, 'ip.txt'),
      await fileOf(sim, fault, 'request_body.bin'),
      await fileOf(sim, fault, 'response_body.txt'),
    ],
    ['127.0.0.1', '<broken', reply.text],
  );
  t.match(await fileOf(sim, fault, 'request_hdr.txt'), /^POST \/sim\/.*\/reg\/sq HTTP\/1.1\r\n[^]*X-Trace: abc\r\n/);
  t.match(
    await fileOf(sim, fault, 'response_hdr.txt'),
    /^HTTP\/1.1 400 Bad Request\r\nContent-Type: application\/soap/,
  );
  t.match(await fileOf(sim, fault, 'log.txt'), /ERROR +Sender Fault: .*not well formed/);
  t.match(await fileOf(sim, feed, 'response_body.txt'), /MSA\|AA/);
  t.equal(provide.files.filter((file) => file.startsWith('Registry/')).length, 3);
  t.equal(await fileOf(sim, provide, `Repository/${entryUuid.slice(9)}.bin`), '<script>');
  t.match(
    await fileOf(sim, provide, `Registry/${entryUuid.slice(9)}.xml`),
    /^<ExtrinsicObject xmlns="urn:oasis:names:tc:ebxml-regrep:xsd:rim:3.0" id=/,
  );
  t.same(
    (await eventsOf(sim, '?before=3&limit=1')).map(({ id }) => id),
    [2],
  );
});

t.test('eventLog: errors keeps only what did not succeed', async (t) => {
  const sim = await simulator(server, { eventLog: 'errors' });
  await sim.client.register({ patientId: sim.patient });
  await sim.client.register({ patientId: patientId('stranger') });
  t.same(
    (await eventsOf(sim)).map(({ outcome }) => outcome),
    ['Failure'],
  );
});

t.test('the log is bounded by number', async (t) => {
  const sim = await simulator(server, { maxEvents: 5 });
  await Promise.all(Array.from({ length: 19 }, () => sim.newPatient()));
  t.same(
    (await eventsOf(sim)).map(({ id }) => id),
    [20, 19, 18, 17, 16],
  );
  await server.simulators.update(sim.id, { maxEvents: 2 });
  t.same(
    (await eventsOf(sim)).map(({ id }) => id),
    [20, 19],
  );
  t.equal((await api(server, 'GET', `/sims/${sim.id}/events/18`)).status, 404);
});

t.test('the log is bounded by size, and says when it holds only the start of a body', async (t) => {
  const sim = await simulator(server, { maxEventMegabytes: 1 });
  const submit = (bytes) => sim.client.submit({ patientId: sim.patient, documents: [text(randomBytes(bytes))] });
  for (let count = 0; count < 4; count++) await submit(400_000);
  t.same(
    (await eventsOf(sim)).map(({ id }) => id),
    [5, 4],
  );
  await submit(17 * 1024 * 1024);
  const [newest, ...others] = await eventsOf(sim);
  t.same(others, []);
  t.match(await fileOf(sim, newest, 'log.txt'), /holds the first 16777216 of the request's 178\d+ bytes/);
});

t.test('events that are logged at once keep their own bodies, whose files go with them', async (t) => {
  const own = await serve(t);
  const sim = await simulator(own, { maxEventMegabytes: 6 });
  const bodyOf = (number) => `<${number}`.padEnd(300_000 + number, String(number % 10));
  const send = (number) => post(sim.endpoints['reg/sq'], bodyOf(number), undefined, { 'X-Number': number });
  for (const first of [0, 30]) await Promise.all(Array.from({ length: 30 }, (_, index) => send(first + index)));
  const get = async (path) => (await api(own, 'GET', `/sims/${sim.id}/events${path}`)).body;
  const events = await get('');
  t.equal(events.length, 20);
  t.notOk('bodies' in events[0]);
  const wrong = [];
  for (const { id, requestHeaders } of events) {
    const isRight =
      (await get(`/${id}/request_body.bin`)) === bodyOf(Number(/X-Number: (\d+)/.exec(requestHeaders)[1]));
    if (!isRight || !/^<\?xml.*Fault.*Envelope>$/.test(await get(`/${id}/response_body.txt`))) wrong.push(id);
  }
  t.same(wrong, []);
  const folder = join(own.cache, 'xdskit/store/events/2');
  t.same(readdirSync(folder), ['2', '3', '4']);
  rmSync(folder, { recursive: true });
  t.equal(await get(`/${events[0].id}/request_body.bin`), '', 'a lost file is an empty body');
  await send(7);
  t.equal(await get(`/${events[0].id + 1}/request_body.bin`), bodyOf(7), 'and the log goes on');
});
