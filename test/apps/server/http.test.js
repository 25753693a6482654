// Bodies as they come over HTTP: compressed, late, too large, or too many.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { parseLimits } from '#dist/core/base/limits.js';
import { createClient } from '#dist/index.js';
import { FROM_ELSEWHERE } from '../../support/access.js';
import { ACTIONS, envelope, mtom, MTOM_TYPE, post, submission } from '../../support/messages.js';
import { api, codesOf, patientId, scratch, serve, simulator, text } from '../../support/server.js';

const MEGABYTE = 1 << 20;
const limits = { stallSeconds: 1, envelopeMegabytes: 1, requestMegabytes: 40, queue: 4, queueMegabytes: 64 };
const server = await serve(t, { workers: 1, limits });
const { id, endpoints, patient, client } = await simulator(server);
const url = endpoints['reg/rb'];
const request = () => envelope(ACTIONS.rb, submission(patient));
const entryCount = async () => (await client.query({ query: 'FindDocuments', patientId: patient })).entries.length;
const metric = async (name, of = server) =>
  Number(new RegExp(`^${name} (\\d+)`, 'm').exec(await (await fetch(`${of.url}/metrics`)).text())[1]);

async function until(isDone) {
  for (let tries = 0; tries < 1000 && !(await isDone()); tries++) await delay(20);
  return isDone();
}

function open(target, headers, method = 'POST') {
  const { port, pathname } = new URL(target);
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  const lines = Object.entries({ Host: 'localhost', 'Content-Type': 'application/soap+xml', ...headers });
  socket.write(`${method} ${pathname} HTTP/1.1\r\n${lines.map((line) => `${line.join(': ')}\r\n`).join('')}\r\n`);
  return socket;
}

const heard = async (socket) => String((await once(socket, 'data'))[0]);

t.test('a compressed body is the same request', async (t) => {
  const before = await entryCount();
  const codings = [
    ['gzip', gzipSync],
    ['X-GZIP', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['identity, br', brotliCompressSync],
  ];
  for (const [name, compress] of codings)
    t.equal((await post(url, compress(request()), undefined, { 'Content-Encoding': name })).outcome, 'Success', name);
  const packed = gzipSync(request());
  const chunked = open(url, { 'Transfer-Encoding': 'gzip, chunked' });
  chunked.write(
    Buffer.concat([Buffer.from(`${packed.length.toString(16)}\r\n`), packed, Buffer.from('\r\n0\r\n\r\n')]),
  );
  t.match(await heard(chunked), /Type:Success/);
  chunked.destroy();

  const gzip = { 'Content-Encoding': 'gzip' };
  for (const body of [request(), gzipSync(request()).subarray(0, -9)])
    t.match(await post(url, body, undefined, gzip), { status: 400, text: /is not the gzip that its headers declare/ });
  t.equal((await entryCount()) - before, 6);
  const body = gzipSync('{"config":{"maxEvents":77}}');
  const changed = await fetch(`${server.url}/api/sims/${id}`, { method: 'PATCH', body, headers: gzip });
  t.equal((await changed.json()).config.maxEvents, 77);
});

t.test('100 Continue comes only for a body that is wanted', async (t) => {
  const body = request();
  const wanted = open(url, { Expect: '100-continue', 'Content-Length': body.length });
  t.equal(await heard(wanted), 'HTTP/1.1 100 Continue\r\n\r\n');
  wanted.write(body);
  t.match(await heard(wanted), /^HTTP\/1.1 200 [^]*Type:Success/);
  const lost = open(url.replace(id, 'no__such'), { Expect: '100-continue', 'Content-Length': 5 });
  t.match(await heard(lost), /^HTTP\/1.1 404/);
  const huge = open(url, { Expect: '100-continue', 'Content-Length': 2 * MEGABYTE });
  t.match(await heard(huge), /^HTTP\/1.1 413/);
  for (const socket of [wanted, lost, huge]) socket.destroy();
});

t.test('a body that is too large is refused, however it is sent, and logged', async (t) => {
  const padded = request() + ' '.repeat(MEGABYTE);
  const refusal = { status: 413, fault: 'Sender', text: /the limit is 1 MB \(--limit envelopeMegabytes=N\)/ };
  t.match(await post(url, padded), refusal);
  const unpacked = await post(url, gzipSync(padded), undefined, { 'Content-Encoding': 'gzip' });
  t.match(unpacked, refusal);
  t.match(unpacked.text, '<a:RelatesTo>urn:test:1<');
  const bomb = gzipSync(mtom(request(), { document: '0'.repeat(41 * MEGABYTE) }));
  t.match(await post(endpoints['rep/prb'], bomb, MTOM_TYPE, { 'Content-Encoding': 'gzip' }), {
    status: 413,
    text: /requestMegabytes/,
  });
  const deaf = open(url, { 'Content-Length': 100 * MEGABYTE });
  const block = Buffer.alloc(100 * MEGABYTE);
  t.notOk(await new Promise((resolve) => deaf.write(block, resolve)), 'a client that reads only at the end gets there');
  t.match(await heard(deaf), /^HTTP\/1.1 413/);
  deaf.destroy();
  t.same(readdirSync(join(server.cache, 'xdskit', 'spool')), []);
  const { body } = await api(server, 'GET', `/sims/${id}/events?limit=1`);
  t.match(JSON.stringify(body), /The envelope is too large/);
});

t.test('a reply is held to the same size in memory', async (t) => {
  const documents = [1, 2, 3].map((number) => text(Buffer.alloc(400_000, number)));
  const { entries } = await client.submit({ patientId: patient, documents });
  t.equal((await client.retrieve(entries.slice(1))).documents.length, 2);
  t.same(codesOf(await client.retrieve(entries)), ['XDSRepositoryOutOfResources']);
});

t.test('what is not quite HTTP is told why', async (t) => {
  const { port, pathname } = new URL(url);
  const body = request();
  const cases = [
    [
      `POST ${pathname} HTTP/1.0\r\nContent-Type: application/soap+xml\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
      /^HTTP\/1.1 200 [^]*Type:Success/,
    ],
    [`POST ${pathname} HTTP/1.1\r\nHost: a:-1\r\n\r\n`, /^HTTP\/1.1 400 [^]*The Host header/],
    [`POST ${pathname} HTTP/1.1\r\nHost: a\r\nContent-Length: 1\r\n\r\n<a/>`, /Content-Length is too small/],
    [`POST ${pathname} HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n<a/>`, /not valid HTTP: .*chunk size/],
    ['\vMSH|^~', /HL7 goes to a simulator's feed port/],
  ];
  for (const [sent, expected] of cases)
    t.match((await connect(port, '127.0.0.1').end(sent).toArray()).join(''), expected);
});

t.test('the log names the sender of a request whose connection has ended at once', async (t) => {
  const miscounted = await simulator(server);
  const { port, pathname } = new URL(miscounted.endpoints['reg/sq']);
  const sent = `POST ${pathname} HTTP/1.1\r\nHost: a\r\nContent-Length: 5\r\n\r\n<abc></abc>`;
  await connect(port, '127.0.0.1').end(sent).toArray();
  const event = await until(async () => {
    const { body } = await api(server, 'GET', `/sims/${miscounted.id}/events`);
    return body.find(({ transaction }) => transaction === 'sq');
  });
  t.match(event, { sender: '127.0.0.1' });
});

t.test('who stalls is dropped, and who is only slow is served', async (t) => {
  const [entry] = (await client.submit({ patientId: patient, documents: [text(Buffer.alloc(30 * MEGABYTE))] })).entries;
  const replyTo = (socket) => socket.toArray().then(Buffer.concat).then(String, String);
  const feed = async (socket, pieces) => {
    for (const piece of pieces) if (socket.writable) await delay(250, socket.write(piece));
  };
  const chunk = (data) => `${data.length.toString(16)}\r\n${data}\r\n`;
  const chunked = { 'Transfer-Encoding': 'chunked' };

  const headless = connect(new URL(url).port, '127.0.0.1');
  headless.write('POST / HTTP/1.1\r\nHost: local');
  const short = open(url, { 'Content-Length': 5000 });
  short.write('<a>');
  const trickling = open(url, chunked);
  const admin = open(`${server.url}/api/sims`, { 'Content-Length': 50 });
  const slow = open(url, { ...chunked, Connection: 'close' });
  const body = request().padEnd(12_000);
  const asked = mtom(
    envelope(
      ACTIONS.ret,
      `<RetrieveDocumentSetRequest xmlns="urn:ihe:iti:xds-b:2007"><DocumentRequest><RepositoryUniqueId>${server.simulators.get(id).config.repositoryUniqueId}</RepositoryUniqueId><DocumentUniqueId>${entry.uniqueId}</DocumentUniqueId></DocumentRequest></RetrieveDocumentSetRequest>`,
    ),
  );
  const deaf = open(endpoints['rep/ret'], { 'Content-Type': MTOM_TYPE, 'Content-Length': asked.length });
  deaf.write(asked);

  const replies = Promise.all([headless, short, trickling, admin, slow].map(replyTo));
  await Promise.all([
    feed(trickling, Array(40).fill(chunk(' '))),
    feed(slow, [...body.match(/[^]{1500}/g).map(chunk), chunk('')]),
  ]);
  t.match(await replies, [
    /^HTTP\/1.1 408/,
    /^HTTP\/1.1 408 [^]*is the Content-Length right\?.*--limit stallSeconds/,
    /^HTTP\/1.1 408/,
    /^HTTP\/1.1 400 [^]*did not come/,
    /^HTTP\/1.1 200 [^]*Type:Success/,
  ]);
  t.ok(await until(async () => (await metric('xdskit_queue_bytes')) === 0), 'nothing is held');
  const received = await replyTo(deaf);
  t.ok(
    received.startsWith('HTTP/1.1 200') && received.length < 30 * MEGABYTE,
    'the reply that was not read is cut off',
  );
});

t.test('past the queue every kind of request is told to come back, and /health answers', async (t) => {
  const held = await simulator(server, { validatePatients: false });
  const source = await simulator(server, {}, 'ids');
  const repository = await simulator(server, { registerEndpoint: url }, 'rep');
  await server.simulators.update(held.id, { delayMs: 1500 });
  const hold = () => post(held.endpoints['reg/rb'], request());
  const waiting = [hold(), hold(), hold()];
  await until(async () => (await metric('xdskit_transactions_in_flight')) === 3);
  t.same(codesOf(await repository.client.submit({ patientId: patient, documents: [text()] })), ['XDSRegistryBusy']);
  waiting.push(hold());
  await until(async () => (await metric('xdskit_transactions_in_flight')) === 4);
  const [soap, hl7, wado, rest, health] = await Promise.all([
    fetch(url, { method: 'POST', body: request() }),
    client.feed({ patientId: patientId('Late') }),
    fetch(`${server.url}/httpsim/${source.id}/ids/wado.ret.ids?requestType=WADO`),
    fetch(`${server.url}/rest/simulators/${id}/events/rb`),
    fetch(`${server.url}/health`),
  ]);
  t.same([soap.status, soap.headers.get('retry-after'), wado.status, rest.status], [503, '1', 503, 503]);
  t.match(await soap.text(), /<s:Fault>.*The server is busy.*the limit is 4 \(--limit queue=N\)/);
  t.match(JSON.stringify(hl7), /"code":"AR".*The server is busy/);
  t.equal(health.status, 200);
  t.same(new Set((await Promise.all(waiting)).map(({ outcome }) => outcome)), new Set(['Success']));
  t.equal((await post(url, request())).outcome, 'Success');
  t.same([await metric('xdskit_busy_total'), await metric('xdskit_queue_bytes')], [5, 0]);
});

t.test("another site's page cannot post a transaction", async (t) => {
  const before = await entryCount();
  for (const headers of FROM_ELSEWHERE)
    t.match(await post(url, request(), 'text/plain', headers), { status: 403, fault: 'Sender' });
  t.equal(await entryCount(), before);
});

t.test('the memory of the queue is bounded too, and a nearly full disk takes only removals', async (t) => {
  const cache = scratch();
  const roomy = await serve(t, { cache, workers: 1, limits: { queueMegabytes: 1 } });
  const own = await simulator(roomy);
  const { entries } = await own.client.submit({
    patientId: own.patient,
    documents: [text(), text(Buffer.alloc(300_000))],
  });
  const ask = async (bytes) => (await post(own.endpoints['reg/sq'], 'x'.repeat(bytes))).text.includes('queueMegabytes');
  const heldBytes = () => metric('xdskit_queue_bytes', roomy);
  const bulky = open(own.endpoints['rep/prb'], { 'Content-Type': MTOM_TYPE, 'Content-Length': 9 * MEGABYTE });
  const pour = async (bytes, held) => {
    bulky.write(Buffer.alloc(bytes));
    await until(async () => (await heldBytes()) === held);
    return [await ask(1), await ask(300_000)];
  };
  t.same(await pour(MEGABYTE, MEGABYTE), [false, true], 'large messages are refused first');
  const large = { patientId: own.patient, documents: [text(Buffer.alloc(300_000))] };
  await t.rejects(own.client.retrieve(entries.slice(1)), { httpStatus: 503 }, 'and so are large replies');
  t.same(await pour(MEGABYTE, 2 * MEGABYTE), [true, true]);
  t.same(await pour(3 * MEGABYTE, 0), [false, false], 'what has gone to the disk does not count');
  bulky.destroy();
  t.equal((await own.client.submit(large)).status, 'Success');
  t.equal((await own.client.retrieve(entries.slice(1))).status, 'Success');
  await roomy.close();

  t.capture(process.stderr, 'write', () => true);
  const full = await serve(t, { cache, workers: 1, limits: { freeMegabytes: 2 ** 31 - 1 } });
  const again = createClient({ site: full.simulators.get(own.id).site });
  const one = (content) => ({ patientId: own.patient, documents: [text(content)] });
  const [entry] = (await again.query({ query: 'FindDocuments', patientId: own.patient })).entries;
  t.same(codesOf(await again.register(one('a'))), ['XDSRegistryOutOfResources']);
  t.same(codesOf(await again.update({ patientId: own.patient, entries: [entry] })), ['XDSRegistryOutOfResources']);
  for (const bytes of [1, 2 * MEGABYTE, 12 * MEGABYTE])
    t.same(codesOf(await again.submit(one(Buffer.alloc(bytes)))), ['XDSRepositoryOutOfResources'], `${bytes} bytes`);
  t.match(JSON.stringify(await again.feed({ patientId: patientId('New') })), /"code":"AR".*disk is full/);
  t.equal((await again.retrieve([{ uniqueId: entries[0].uniqueId }])).status, 'Success');
  t.equal((await again.removeDocuments([entry])).status, 'Success');
  await full.simulators.delete(own.id);
});

t.test('limits are read as people write them, and a wrong one is named', async (t) => {
  t.same(parseLimits(' queue = 5, XMLDEPTH=20;mimeParts=3 ', 'It'), { queue: 5, xmlDepth: 20, mimeParts: 3 });
  t.throws(() => parseLimits('depth=3', 'It'), { message: /^It names the limit "depth"; the limits are .*xmlDepth/ });
  for (const pair of ['queue', 'queue=0', 'queue=1.5', 'queue=1k', 'xmlDepth=1001'])
    t.throws(() => parseLimits(pair, 'It'), { message: /it must be a whole number from 1 to/ });
});
