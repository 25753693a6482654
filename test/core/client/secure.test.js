// Every path that sends, over mutual TLS and with an assertion.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import t from 'tap';
import { writeSite } from '#dist/core/cache/site-file.js';
import { probeSite } from '#dist/core/inspect/probe.js';
import { planRun } from '#dist/core/load/plan.js';
import { BUILT_IN } from '#dist/core/load/scenario.js';
import { Traffic } from '#dist/core/load/traffic/traffic.js';
import { builtInTokens } from '#dist/core/xua/tokens.js';
import { createClient, loadCodes, locateKeystore } from '#dist/index.js';
import { open as openPage } from '../../support/console.js';
import { runToEnd } from '../../support/console-runs.js';
import { demoFolder } from '../../support/demo-folder.js';
import { COLUMNS, rowsCsv, until } from '../../support/demo-peers.js';
import { community, eventsOf, imagingSource } from '../../support/gateways.js';
import {
  cacheWith,
  endpoints,
  fails,
  kitOf,
  passes,
  runTests,
  send,
  siteFile,
  status,
  step,
  writeFiles,
  writeTests,
} from '../../support/kit.js';
import { envelope, reply, siteWith, succeed } from '../../support/load.js';
import { run, XDSKIT } from '../../support/processes.js';
import { double, patientId, scratch, serve, simulator, text } from '../../support/server.js';
import * as tls from '../../support/tls.js';

const cache = scratch();
const keystore = tls.keystoreIn(cache);
const server = await serve(t, { cache, tlsPort: 0, workers: 1, warn: () => undefined });
const VALID = { user: 'valid' };
const GUARDED = { requireSaml: true, validatePatients: false };
const find = (id) => ({ query: 'FindDocuments', patientId: id });

const secure = ({ site }, more) => createClient({ site, keystore, tls: true, ...more });
const xdskit = (args) => run([...XDSKIT, '--cache', cache, ...args]);

/** The subjects of the last event's certificate and assertion. */
async function lastSender(simulated) {
  const [{ clientCertificate, assertion }] = await eventsOf(server, simulated);
  return [clientCertificate?.subject, assertion?.subject];
}
const BOTH = ['CN=Test client', /valid/];

const keystoreWith = (identity) =>
  tls.writeFiles(scratch(), { 'ca.pem': tls.ca.cert, ...(identity && { 'client.pem': identity.cert + identity.key }) });

const otherCa = await tls.issue('Other CA', 'ca');
const PAST = { notBefore: new Date('2020-01-01'), notAfter: new Date('2021-01-01') };

t.test('the library feeds, submits, finds and retrieves', async (t) => {
  t.equal(locateKeystore({ cache }), keystore);
  const rr = await simulator(server, { requireSaml: true });
  const [client, id] = [secure(rr, { saml: VALID }), patientId('T1')];
  t.equal((await client.feed({ patientId: id })).code, 'AA');
  t.same(await lastSender(rr), ['CN=Test client', undefined]);
  t.same((await client.submit({ patientId: id, documents: [text('a')] })).errors, []);
  const { entries } = await client.query(find(id));
  t.equal(String((await client.retrieve(entries)).documents[0].content), 'a');
  t.equal((await client.retrieveLarge(entries, scratch())).status, 'Success');
  t.match(await lastSender(rr), BOTH);
  await t.rejects(secure(rr).query(find(id)), { name: 'SoapFault' }, 'none is sent unasked');

  const source = await imagingSource(server, '1.2/1.3/1.4');
  t.equal((await secure(source).wado(source.images)).status, 'Success');
  t.match(await lastSender(source), ['CN=Test client']);
});

t.test('with tls nothing goes in the clear, and without it an https URL still gets the certificate', async (t) => {
  const rr = await simulator(server);
  const plain = { name: 'sq.b', url: rr.endpoints['reg/sq'], secure: true };
  const mislabelled = { site: { ...rr.site, transactions: [plain], secureFeed: undefined } };
  await t.rejects(secure(mislabelled).query(find(rr.patient)), { name: 'UsageError', message: /has only http:/ });
  await t.rejects(secure(mislabelled).feed({ patientId: rr.patient }), /needs <securePatientIdFeed/);
  t.throws(() => secure(rr, { saml: { ...VALID, sts: server.url } }), /must be an https URL/);
  t.equal((await eventsOf(server, rr)).length, 1, 'only its first feed');

  await createClient({ site: siteWith({ 'sq.b': rr.tlsEndpoints['reg/sq'] }), keystore }).query(find(rr.patient));
  t.match(await lastSender(rr), ['CN=Test client']);
});

t.test("a server's wrong certificate is named, and it gets no request", async (t) => {
  const hosts = ['127.0.0.1'];
  const rows = [
    [{ issuer: otherCa, hosts }, /\(subject "CN=Lab", issuer "CN=Other CA"\) is from an unknown CA; .*ca\.pem/],
    [{ issuer: tls.ca, hosts, ...PAST }, /\(subject "CN=Lab", issuer "CN=Test CA"\) expired on 2021-01-01/],
    [{ issuer: tls.ca, hosts: ['lab.example'] }, /"CN=Lab".* not made out to 127.0.0.1, but to DNS:lab.example/],
  ];
  for (const [order, message] of rows) {
    let bytes = 0;
    const peer = createServer(await tls.issue('Lab', 'server', order)).listen(0, '127.0.0.1');
    await once(
      peer.on('secureConnection', (socket) => socket.on('data', ({ length }) => (bytes += length))),
      'listening',
    );
    const { port } = peer.address();
    const site = { ...siteWith({ 'sq.b': `https://127.0.0.1:${port}/` }), secureFeed: { host: '127.0.0.1', port } };
    await t.rejects(secure({ site }).query(find('P')), { name: 'TransportError', message, mayHaveActed: false });
    await t.rejects(secure({ site }).feed({ patientId: patientId('P') }), message);
    await once(peer.close(), 'close');
    t.equal(bytes, 0);
  }
  const { url } = await double(t, (_, response) => response.end());
  const site = siteWith({ 'sq.b': url.replace('http', 'https') });
  await t.rejects(secure({ site }).query(find('P')), /does not seem to speak TLS/);
});

t.test('our wrong certificate is named', async (t) => {
  const rr = await simulator(server);
  const rows = [
    [undefined, /refuse.*: no client certificate was sent, since .* has none/],
    [{ issuer: tls.ca, ...PAST }, /refuse.*: our client certificate \(subject "CN=Us".* expired on 2021-01-01/],
    [{ issuer: otherCa }, /refuse.*: our client certificate \(subject "CN=Us", issuer "CN=Other CA"\).* not trust/],
  ];
  for (const [order, message] of rows) {
    const own = keystoreWith(order && (await tls.issue('Us', 'client', order)));
    const client = secure(rr, { keystore: own });
    await t.rejects(client.query(find(rr.patient)), message);
    await t.rejects(client.feed({ patientId: rr.patient }), message);
    const site = { ...siteWith({}), secureFeed: rr.site.secureFeed };
    t.match(await probeSite({ site, keystore: own }), [{ verdict: 'fails', detail: message }]);
  }
  const probes = await probeSite({ site: rr.site, keystore });
  t.same(new Set(probes.map(({ verdict }) => verdict)), new Set(['answers']));
  t.ok(probes.some(({ address }) => address.startsWith('mllps:')));
});

t.test('simulators that call others use their certificate, and pass the assertion on', async (t) => {
  const id = patientId('T2');
  const registry = await simulator(server, GUARDED, 'reg');
  const repository = await simulator(server, { registerEndpoint: registry.tlsEndpoints['reg/rb'] }, 'rep');
  t.same((await secure(repository, { saml: VALID }).submit({ patientId: id, documents: [text()] })).errors, []);
  t.match(await lastSender(registry), BOTH);

  const source = await simulator(server, { queryEndpoint: registry.tlsEndpoints['reg/sq'] }, 'odds');
  const documents = [{ mimeType: 'text/plain', repositoryUniqueId: source.config.repositoryUniqueId }];
  const { entries } = await secure(registry, { saml: VALID }).registerOnDemand({ patientId: id, documents });
  t.same((await secure(source, { saml: VALID }).retrieve(entries)).errors, []);

  const east = await community(server, GUARDED);
  const gateway = await simulator(server, { respondingGateways: [east.id] }, 'ig');
  t.same((await secure(gateway, { saml: VALID }).query(find(id))).errors, []);
  t.match(await lastSender(east), BOTH);
  await secure(gateway, { saml: VALID, tls: false }).query(find(id));
  t.equal((await lastSender(east))[0], undefined, 'a gateway that was asked in the clear prefers that');

  const open = await simulator(server);
  const consumer = await simulator(server, { registryTlsUrl: open.tlsEndpoints['reg/sq'] }, 'cons');
  const body = JSON.stringify({ tls: true, queryId: 'urn:uuid:14d4debf-8f97-4251-9a74-a90016b0af0d' });
  await (
    await fetch(`${server.url}/rest/simulators/${consumer.id}/xds/QueryForLeafClass`, { method: 'POST', body })
  ).text();
  t.match(await lastSender(open), ['CN=Test client']);
});

t.test('an assertion comes from a file or a token service, and the demo has the certificate', async (t) => {
  const [rr, sts] = [await simulator(server, GUARDED), await simulator(server, {}, 'sts')];
  const file = join(scratch(), 'token.xml');
  writeFileSync(file, `<?xml version="1.0"?>\r\n${await builtInTokens(keystore).assertionFor('valid')}\r\n`);
  t.match(await xdskit(['send', 'query', '--site', rr.id, '--patient', 'P', '--tls', '--saml', file]), { code: 0 });
  t.match(await lastSender(rr), BOTH);
  const ask = (password) =>
    secure(rr, { saml: { ...VALID, sts: sts.tlsEndpoints['sts/sts'], password } }).query(find(rr.patient));
  t.equal((await ask()).status, 'Success');
  await t.rejects(ask('wrong'), /No assertion could be had .* another password/);
  t.throws(() => secure(rr, { saml: { assertion: '<a/>' } }), /its root element is a .*; it must be .*Assertion/);

  const open = await simulator(server);
  const folder = demoFolder({
    'config.xml': `<config><registry id="R" hl7Version="3" hl7URL="${open.tlsEndpoints['reg/pifv3']}" globalAssigningAuthority="&amp;2.999.2&amp;ISO"/></config>`,
    'columns.properties': COLUMNS,
    'rows.csv': rowsCsv(1),
  });
  t.match(await xdskit(['demo', 'batch', join(folder, 'rows.csv'), '--dir', folder]), { code: 0 });
  t.match(await lastSender(open), ['CN=Test client']);
});

const QUERY_FILE = {
  'q.xml': `<AdhocQueryRequest xmlns="urn:oasis:names:tc:ebxml-regrep:xsd:query:3.0"><ResponseOption/></AdhocQueryRequest>`,
};
const REFUSED = {
  sections: { main: step('a', status('Fault') + send('StoredQuery', 'q.xml')) },
  collections: 'reg_xua',
};

t.test('a step that expects a Fault passes only on one from the system under test', async (t) => {
  const own = cacheWith({ a_expired: REFUSED, a_nobody: REFUSED }, QUERY_FILE);
  t.match((await runTests(own, ['--self', '--tls', 'a_expired', 'a_nobody'])).tests, [
    passes,
    fails(/No assertion could be had for the user "nobody"/),
  ]);

  tls.writeFiles(locateKeystore({ cache: own }), { 'ca.pem': tls.ca.cert });
  const site = join(own, 'site.xml');
  writeFileSync(site, writeSite((await simulator(server, GUARDED)).site));
  t.match((await runTests(own, ['--site', site, '--tls', '--no-feed', 'a_expired'])).tests, [
    fails(/no client certificate was sent/),
  ]);
});

t.test('each refusal has a warning when the request with a valid assertion gets no answer', async (t) => {
  const fault = `<Envelope xmlns="http://www.w3.org/2003/05/soap-envelope"><Body><Fault><Code><Value>Sender</Value>
<Subcode><Value>InvalidSecurity</Value></Subcode></Code><Reason><Text>No</Text></Reason></Fault></Body></Envelope>`;
  let calls = 0;
  const { url } = await double(t, (_, response) =>
    ++calls === 2 ? response.destroy() : response.writeHead(400, { 'Content-Type': 'application/soap+xml' }).end(fault),
  );
  const own = cacheWith({ a_expired: REFUSED, b_expired: REFUSED }, QUERY_FILE);
  const site = siteFile(endpoints(url, 'sq.b'));
  const { tests, stdout } = await runTests(own, ['--site', site, '--no-feed', 'a_expired', 'b_expired']);
  t.match(stdout, '1 warning in its logs');
  t.match(tests, [passes, passes]);
  for (const test of tests) t.match(JSON.stringify(test), /valid assertion got no SOAP answer: Lost the connection/);
});

t.test("the console's checkbox makes a run use TLS", async (t) => {
  writeFiles(kitOf(cache), QUERY_FILE);
  writeTests(kitOf(cache), {
    asks: { sections: { main: step('a', send('StoredQuery', 'q.xml')) }, collections: 'reg_own' },
  });
  for (const [form, action, fields] of [
    ['/conformance?collection=reg_own', '/conformance/run', { collection: 'reg_own' }],
    ['/load', '/load', { scenario: 'register', rate: '2', duration: '1s', warmup: '0s', patients: '1' }],
  ]) {
    const rr = await simulator(server, { validatePatients: false });
    const [, name, value] = /type="checkbox" id="tls" name="(\w+)"[^>]* value="(\w+)"/.exec(
      (await openPage(server, form)).html,
    );
    await runToEnd(server, action, { ...fields, site: rr.id, skipsFeed: 'true', [name]: value });
    t.same(await lastSender(rr), ['CN=Test client', undefined], action);
  }
});

t.test('a load run renews its assertion', async (t) => {
  let issued = 0;
  const sts = await double(t, (_, response) => {
    const end = new Date(Date.now() + 200).toISOString();
    const assertion = `<Assertion xmlns="urn:oasis:names:tc:SAML:2.0:assertion" ID="n${++issued}"><Conditions NotOnOrAfter="${end}"/></Assertion>`;
    const answer = `<RequestSecurityTokenResponse xmlns="http://docs.oasis-open.org/ws-sx/ws-trust/200512"><RequestedSecurityToken>${assertion}</RequestedSecurityToken></RequestSecurityTokenResponse>`;
    reply(response, envelope(answer));
  });
  const seen = new Set();
  const { url } = await double(t, (request, response) => {
    seen.add(/<wsse:Security.* ID="(n\d+)"/.exec(request)[1]);
    succeed(response);
  });
  const choices = { seed: 1, runId: 'r', connections: 1, timeoutMs: 30_000, saml: { ...VALID, sts: sts.url } };
  const traffic = new Traffic(
    planRun(siteWith({ 'r.b': url }), loadCodes({ cache }), BUILT_IN.get('register'), choices),
  );
  t.teardown(() => traffic.close());
  await traffic.authorize();
  let number = traffic.ledger.preloaded;
  await until(async () => (await traffic.send(number++)).failure || seen.size > 1);
  t.same([...seen], ['n1', 'n2']);
});
