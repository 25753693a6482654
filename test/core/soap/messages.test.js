// Messages as they come from other makers, and messages past the limits.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { adoptLimits, DEFAULT_LIMITS } from '#dist/core/base/limits.js';
import { parseXmlText } from '#dist/core/xml/parse.js';
import { createClient } from '#dist/index.js';
import { community, eventsOf, foreignCommunity, queryResponse, retrieveResponse } from '../../support/gateways.js';
import { envelope11 } from '../../support/hl7-v3.js';
import {
  ACTIONS,
  entry,
  envelope,
  include,
  mtom,
  MTOM_TYPE,
  post,
  provide,
  query,
  slot,
  submission,
} from '../../support/messages.js';
import { codesOf, double, scratch, serve, simulator, text } from '../../support/server.js';
import { SPELLINGS } from '../../support/spellings.js';

const limits = { envelopeMegabytes: 1, xmlDepth: 20, xmlElements: 3000, mimeParts: 30, queryResults: 5 };
const server = await serve(t, { workers: 1, limits });
const sim = await simulator(server);
const { client, endpoints, newPatient, patient } = sim;

const TITLE = 'Zoë € 𠮷';
const DOCUMENT = Buffer.concat([
  Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
  Buffer.from('\r\n--cu \r\n\r'),
]);
const SOAP = 'http://www.w3.org/2003/05/soap-envelope';
const WSA = 'http://www.w3.org/2005/08/addressing';
const FIND = 'urn:uuid:14d4debf-8f97-4251-9a74-a90016b0af0d';
const APPROVED = "('urn:oasis:names:tc:ebxml-regrep:StatusType:Approved')";

const unmeasured = (who, id) => entry(who, id).replace(/<Slot name="(?:hash|size)">.*/g, '');
const providing = (documents, objects = unmeasured(patient), headers, who = patient) =>
  envelope(ACTIONS.prb, provide(submission(who, objects), documents), headers);
const postMtom = (xml, parts) => post(endpoints['rep/prb'], mtom(xml, parts), MTOM_TYPE);
const finding = (more = '', headers) =>
  envelope(
    ACTIONS.sq,
    query(
      FIND,
      slot('$XDSDocumentEntryPatientId', "'none^^^&2.999&ISO'") + slot('$XDSDocumentEntryStatus', APPROVED) + more,
    ),
    headers,
  );
const warnings = async () =>
  (await eventsOf(server, sim))[0].log.flatMap(({ severity, message }) => (severity === 'warning' ? message : []));

t.test('every spelling of a request stores the same entry and bytes', async (t) => {
  const hash = createHash('sha1').update(DOCUMENT).digest('hex');
  for (const [name, spell] of Object.entries(SPELLINGS)) {
    const xml = providing(include('doc', 'HREF'), unmeasured(patient).replace('Letter', TITLE));
    const { contentType, body } = spell({
      xmlWith: (href) => xml.replace('HREF', href),
      document: DOCUMENT,
      action: ACTIONS.prb,
    });
    const reply = await post(endpoints['rep/prb'], body, contentType);
    const parameters = { $XDSDocumentEntryUniqueId: /value="(2\.999\.100[^"]*)/.exec(xml)[1] };
    const { entries } = await client.query({ query: 'GetDocuments', parameters });
    const stored = entries.length > 0 ? (await client.retrieve(entries)).documents[0].content : reply.text;
    t.same(
      [entries[0]?.title, entries[0]?.hash, entries[0]?.creationTime, stored],
      [TITLE, hash, '20240229101500', DOCUMENT],
      name,
    );
  }
});

let answer;
const foreign = await double(t, (_, response) =>
  response.writeHead(answer.status ?? 200, answer.headers).end(answer.body),
);
const remote = createClient({
  site: { name: 'foreign', transactions: [], repositories: [{ name: '2.999.1', url: foreign.url }] },
});
const retrieved = (reply) => ((answer = reply), remote.retrieve([{ uniqueId: TITLE }]));
const returning = (content) => envelope('urn:test:reply', retrieveResponse({ [TITLE]: content }));
const xop = (href) => /<xop:Include[^>]*>/.exec(include('', href))[0];

t.test('the client reads every spelling of a reply, also when it is compressed', async (t) => {
  const codings = [
    ['identity', (bytes) => bytes],
    ['gzip', gzipSync],
    ['Deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
  ];
  for (const [at, [name, spell]] of Object.entries(SPELLINGS).entries()) {
    const { contentType, body } = spell({
      xmlWith: (href) => returning(xop(href)),
      document: DOCUMENT,
      action: 'urn:a',
    });
    const [coding, compress] = codings[at % codings.length];
    const { documents } = await retrieved({
      headers: { 'Content-Type': contentType, 'Content-Encoding': coding },
      body: compress(body),
    });
    t.same([documents[0].uniqueId, documents[0].content], [TITLE, DOCUMENT], `${name}; ${coding}`);
  }
});

t.test('a reply that cannot be read is an error that says why, never an empty document', async (t) => {
  const soap = (body, coding = 'identity') => ({
    headers: { 'Content-Type': 'application/soap+xml', 'Content-Encoding': coding },
    body,
  });
  adoptLimits({ ...DEFAULT_LIMITS, envelopeMegabytes: 1 });
  t.teardown(() => adoptLimits(DEFAULT_LIMITS));
  for (const [reply, message] of [
    [soap(returning('<Include href="cid:a"/>')), /holds the element .*Include; it must hold base64/],
    [soap(returning(`aGk=${xop('cid:a')}`)), /both text and an xop:Include/],
    [soap(gzipSync(returning('aGk=')).subarray(0, -20), 'gzip'), /Content-Encoding is gzip, but its body is not/],
    [soap(gzipSync(returning('aGk='))), /needs the header Content-Encoding: gzip/],
    [soap(returning('aGk='), 'br'), /Content-Encoding is br, but its body is not/],
    [soap('x', 'zstd'), /"zstd"; it may be gzip, deflate or br/],
    [soap(gzipSync(Buffer.alloc(3_000_000)), 'gzip'), /too long; the limit is 1 MB \(--limit envelopeMegabytes=N\)/],
    [soap(mtom(returning('aGk='))), /is a MIME package, but its Content-Type is "application\/soap\+xml"/],
  ])
    await t.rejects(retrieved(reply), { name: 'TransportError', message });
  const mismatch = '<e:Fault><faultcode>e:VersionMismatch</faultcode><faultstring>Only 1.1</faultstring></e:Fault>';
  await t.rejects(retrieved({ status: 500, body: envelope11(mismatch) }), {
    code: 'VersionMismatch',
    message: 'Only 1.1',
  });
  adoptLimits({ ...DEFAULT_LIMITS, requestMegabytes: 1 });
  await t.rejects(retrieved(soap(gzipSync(Buffer.alloc(3_000_000)), 'gzip')), { message: /1 MB .*requestMegabytes/ });
});

t.test('a gateway reads a compressed reply', async (t) => {
  const body = gzipSync(
    envelope('urn:test:reply', queryResponse('Success', '', '<r:ObjectRef id="urn:uuid:1" home="urn:oid:1.2"/>')),
  );
  const { id } = await foreignCommunity(t, server, (_, response) =>
    response.setHeader('Content-Encoding', 'gzip').end(body),
  );
  const gateway = await simulator(server, { respondingGateways: [id] }, 'ig');
  t.same((await gateway.client.query({ query: 'FindDocuments', patientId: patient })).references, ['urn:uuid:1']);
});

t.test('SOAP 1.1 is told in SOAP 1.1 which version to use', async (t) => {
  const reply = await post(
    endpoints['reg/sq'],
    finding().replace(SOAP, 'http://schemas.xmlsoap.org/soap/envelope/'),
    'text/xml',
  );
  t.match(reply, { status: 500, contentType: /^text\/xml/, text: /RelatesTo>urn:test:1</ });
  const root = parseXmlText(reply.text);
  const [header, body] = root.children;
  t.equal(root.namespace, 'http://schemas.xmlsoap.org/soap/envelope/');
  t.match(header.children.at(-1), {
    namespace: SOAP,
    name: 'Upgrade',
    children: [{ attributes: { qname: 'u:Envelope' } }],
  });
  t.match(body.children[0].children, [
    { namespace: /^$/, name: 'faultcode', text: 's:VersionMismatch' },
    { namespace: /^$/, name: 'faultstring', text: /is SOAP 1.1; XDS.b needs a SOAP 1.2 Envelope/ },
  ]);
});

t.test('WS-Addressing: reference parameters come back, and what is for another node is not read', async (t) => {
  const endpoint = (name, address, key) =>
    `<w:${name}><w:Address>${WSA}/${address}</w:Address><w:ReferenceParameters><key xmlns="urn:k">${key}</key><w:Action>x</w:Action></w:ReferenceParameters></w:${name}>`;
  const headers = `<w:MessageID e:role="urn:proxy">urn:hop</w:MessageID><w:MessageID>urn:end</w:MessageID>${endpoint('ReplyTo', 'anonymous', 'reply')}${endpoint('FaultTo', 'none', 'fault')}`;
  const blocksOf = async (route) =>
    parseXmlText((await post(endpoints[route], finding('', headers))).text).children[0].children.slice(2);
  const echoed = (key) => [
    { text: 'urn:end' },
    { namespace: 'urn:k', text: key, attributes: { 'wsa:IsReferenceParameter': 'true', 'xmlns:wsa': WSA } },
  ];
  t.match(await blocksOf('reg/sq'), echoed('reply'));
  t.same(await warnings(), []);
  t.equal((await blocksOf('reg/sq')).length, 2, 'but not one that would pass for wsa:Action');
  t.match(await blocksOf('reg/rb'), echoed('fault'));
});

t.test('slight breaches, and labels that are or may be wrong, are warnings in the log', async (t) => {
  const url = endpoints['reg/sq'];
  await post(url, finding().replace(' e:mustUnderstand="true"', ''));
  t.match(await warnings(), [/Action must have mustUnderstand/, /ReplyTo is missing/]);
  await post(url, mtom(finding()), `${MTOM_TYPE}; start-info="application/soap+xml;action=\\"urn:other\\""`);
  t.match((await warnings()).slice(1), [/root part must be application\/xop\+xml/, /urn:other.* differs/]);
  const rooted = (parameters) =>
    mtom(finding()).replace('\r\n', `$&Content-Type: application/xop+xml${parameters}\r\n`);
  const informed = `${MTOM_TYPE}; start-info="Application/SOAP+xml; a=b"`;
  const typed = '; type="application/soap+xml"';
  for (const [body, type, expected] of [
    [rooted(typed), informed, /^$/],
    [rooted(typed), MTOM_TYPE, /^[^.]* must have the parameter start-info="application\/soap\+xml"\.$/],
    [rooted('; type="text/xml"'), informed, /^[^.]* root part must have the parameter type=[^.]*\.$/],
  ]) {
    await post(url, body, type);
    t.match((await warnings()).slice(1, -1).join(), expected);
  }
  await postMtom(providing(include('doc', 'cid:a')), { a: 'A' });
  t.match((await warnings()).join(), /part "a" must have a Content-Transfer-Encoding/);
  await post(url, finding('<!-- é -->'), 'application/soap+xml; charset=ISO-8859-1');
  t.match(await warnings(), [/read as ISO-8859-1, as it is labelled, but its bytes look like UTF-8/]);
  await post(url, finding(), 'application/soap+xml; charset=UTF-16');
  t.match(await warnings(), [/charset is "UTF-16", but the XML is in utf-8.*strictSoap/]);
});

t.test('a part that a header includes is no stray document', async (t) => {
  const xml = providing(include('doc', 'cid:a'), undefined, `<token xmlns="urn:t">${xop('cid:token')}</token>`);
  t.same((await postMtom(xml, { a: 'A', token: 'T', stray: 'S' })).codes, ['XDSMissingDocumentMetadata']);
  t.equal((await postMtom(xml, { a: 'A', token: 'T' })).outcome, 'Success');
});

t.test('an xop:Include may have extensions, of other namespaces', async (t) => {
  const extended = (inner) =>
    providing(include('doc', 'cid:a').replace('/>', ` xmlns:k="urn:k" k:a="1">${inner}</xop:Include>`));
  t.equal((await postMtom(extended('<k:hint>x</k:hint>'), { a: 'A' })).outcome, 'Success');
  for (const inner of ['<xop:hint/>', '<hint xmlns=""/>'])
    t.match(await postMtom(extended(inner), { a: 'A' }), {
      outcome: 'Failure',
      text: /hint is not allowed in Include/,
    });
});

t.test('a Fault is in the encoding of its request, if that could be read', async (t) => {
  const url = endpoints['rep/prb'];
  const fault = { status: 400, fault: /^Sender/ };
  t.match(await postMtom(finding()), { ...fault, contentType: /^multipart\/related;.*action=".*\/fault"$/ });
  t.match(await post(url, finding()), { ...fault, contentType: /^application\/soap\+xml/ });
  t.match(await post(url, '--cut', MTOM_TYPE), { ...fault, contentType: /^application\/soap\+xml/ });
  const astray = { name: 'astray', transactions: [], repositories: [{ name: '2.999.1', url }] };
  await t.rejects(createClient({ site: astray }).retrieve([{ uniqueId: '1' }]), { subcodes: ['ActionNotSupported'] });
});

t.test('no xop:Include of a request comes back in its reply', async (t) => {
  const keys = ['a', 'absent'].map((id) => `<key xmlns="urn:k">${xop(`cid:${id}`)}</key>`).join('');
  const replyTo = `<w:ReplyTo><w:Address>${WSA}/anonymous</w:Address><w:ReferenceParameters>${keys}</w:ReferenceParameters></w:ReplyTo>`;
  const reply = await post(endpoints['reg/sq'], mtom(finding('', replyTo), { a: 'A' }), MTOM_TYPE);
  t.match(reply.text, /<\/a:MessageID><key [^>]*>QQ==<\/key><\/s:Header>/);
});

t.test('no entity, DTD or xop:Include is fetched', async (t) => {
  const file = join(scratch(), 'canary');
  writeFileSync(file, 'c2VjcmV0');
  let calls = 0;
  const { url } = await double(t, (_, response) => (calls++, response.end('c2VjcmV0')));
  for (const address of [url, pathToFileURL(file).href]) {
    for (const doctype of [
      `SYSTEM "${address}"`,
      `[<!ENTITY x SYSTEM "${address}">]`,
      `[<!ENTITY % x SYSTEM "${address}">%x;]`,
    ]) {
      const xml = `<!DOCTYPE e ${doctype}>${providing('<x:Document id="doc">&x;</x:Document>')}`;
      t.match(await postMtom(xml), { fault: 'Sender', text: /has a DOCTYPE/ });
      await t.rejects(retrieved({ body: `<!DOCTYPE e ${doctype}>${returning('&x;')}` }), /has a DOCTYPE/);
    }
    for (const href of [address, `cid:${address}`]) {
      t.same((await postMtom(providing(include('doc', href)))).codes, ['XDSMissingDocument']);
      await t.rejects(retrieved({ body: returning(xop(href)) }), /its xop:Include/);
    }
  }
  t.equal(calls, 0);
});

t.test('past a limit, a request gets a Fault that names it', async (t) => {
  const parts = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [at, 'x']));
  const good = providing(include('doc', 'cid:0'));
  const encodedPart = `--cut\r\nContent-Transfer-Encoding: base64\r\n\r\n${'A'.repeat(600_000)}\r\n`;
  // CDATA sends a message to the other parser.
  for (const aside of ['', '<![CDATA[]]>'])
    for (const [header, text] of [
      ['<h>'.repeat(19) + aside + '</h>'.repeat(19), /the limit is 20 \(--limit xmlDepth=N\)/],
      ['<h/>'.repeat(3000) + aside, /the limit is 3000 \(--limit xmlElements=N\)/],
    ])
      t.match(await post(endpoints['reg/sq'], finding('', header)), { status: 400, text });
  t.match(await postMtom(good + ' '.repeat(2 ** 20)), {
    status: 400,
    text: /the limit is 1 MB \(--limit envelopeMegabytes=N\)/,
  });
  t.match(await post(endpoints['rep/prb'], encodedPart + encodedPart + mtom(good), MTOM_TYPE), {
    text: /part 2 is in base64.*envelopeMegabytes/,
  });
  t.match(await postMtom(good, parts(30)), { status: 400, text: /the limit is 30 \(--limit mimeParts=N\)/ });
  t.equal((await postMtom(good, parts(29))).status, 200);
  t.equal(
    (await postMtom(good, { 0: 'x'.repeat(2 ** 21) })).outcome,
    'Success',
    'an attachment is no part of the envelope',
  );
});

t.test('every kind of query has XDSTooManyResults', async (t) => {
  const [near, far] = [await community(server), await community(server)];
  const patientId = await newPatient();
  const submit = ({ client }, count) =>
    client.submit({ patientId, documents: Array.from({ length: count }, () => text()) });
  const find = { query: 'FindDocuments', patientId };
  const isRefused = async (asked, request) => {
    const { status, errors, entries, references } = await asked.query(request);
    t.match(
      errors,
      [{ code: 'XDSTooManyResults', message: /the limit is 5 \(--limit queryResults=N\)/ }],
      request.query,
    );
    t.same([status, entries, references], ['Failure', [], []]);
  };
  const { entries, submissionSets } = await submit(near, 5);
  t.equal((await near.client.query(find)).entries.length, 5);
  await submit(far, 1);
  const gateway = await simulator(server, { respondingGateways: [near.id, far.id] }, 'ig');
  await isRefused(gateway.client, find);
  await isRefused(near.client, { query: 'GetAll', patientId, returnType: 'ObjectRef' });
  await isRefused(near.client, {
    query: 'GetSubmissionSetAndContents',
    parameters: { $XDSSubmissionSetUniqueId: submissionSets[0].uniqueId },
  });
  await submit(near, 1);
  await isRefused(near.across, find);
  const { code, scheme } = entries[0].classCode;
  await isRefused(near.client, {
    query: 'FindDocumentsForMultiplePatients',
    parameters: { $XDSDocumentEntryClassCode: `${code}^^${scheme}` },
  });
});

t.test('a LeafClass result must fit in an envelope', async (t) => {
  const patientId = await newPatient();
  const bulky = () =>
    entry(patientId).replace('<!--slots-->', slot('urn:test:bulk', ...Array(2200).fill('x'.repeat(250))));
  for (const objects of [bulky(), bulky()])
    await post(endpoints['reg/rb'], envelope(ACTIONS.rb, submission(patientId, objects)));
  t.match((await client.query({ query: 'FindDocuments', patientId })).errors, [
    { code: 'XDSTooManyResults', message: /envelopeMegabytes/ },
  ]);
  t.equal((await client.query({ query: 'FindDocuments', patientId, returnType: 'ObjectRef' })).references.length, 2);
});

t.test('a small request cannot multiply its cost', async (t) => {
  const patientId = await newPatient();
  const { entries } = await client.submit({
    patientId,
    documents: [text('once', { author: [{ authorPerson: '^Ada' }] })],
  });
  const [{ uniqueId }] = entries;
  t.equal((await client.retrieve(Array(900).fill({ uniqueId }))).documents.length, 17);
  const many = await client.retrieve(Array.from({ length: 30 }, (_, at) => ({ uniqueId: `2.999.${at}` })));
  t.match(many, {
    status: 'Failure',
    errors: [{ code: 'XDSRepositoryOutOfResources', message: /31 MIME parts.*mimeParts/ }],
  });

  const byAuthors = (count, wildcard, last) =>
    client.query({
      query: 'FindDocuments',
      patientId,
      parameters: { $XDSDocumentEntryAuthorPerson: [...Array.from({ length: count }, (_, at) => at + wildcard), last] },
    });
  t.equal((await byAuthors(2000, '', '^Ada')).entries.length, 1);
  t.equal((await byAuthors(999, '%', '_A%')).entries.length, 1);
  t.same(codesOf(await byAuthors(1000, '%', '_A%')), ['XDSStoredQueryParamNumber']);

  const sharing = (ids) =>
    providing(ids.map((id) => include(id, 'cid:a')).join(''), ids.map((id) => unmeasured(patient, id)).join(''));
  t.equal((await postMtom(sharing(['a', 'b']), { a: 'x'.repeat(600_000) })).outcome, 'Success');
  t.match(await postMtom(sharing(['a', 'b', 'c']), { a: 'x'.repeat(600_000) }), {
    outcome: 'Failure',
    text: /shares the MIME part/,
  });

  const wrong = `<ExtrinsicObject id="${'x'.repeat(500_000)}">${'<Slot name="n"/>'.repeat(900)}</ExtrinsicObject>`;
  const { text: reply } = await post(endpoints['reg/rb'], envelope(ACTIONS.rb, submission(patient, wrong)));
  t.ok(reply.length < 2_000_000 && reply.includes('Further findings are not listed'), 'findings that repeat a long id');

  const repeated = Array(600).fill(`<k:k xmlns="urn:k"/>`).join('');
  const replyTo = `<w:ReplyTo xmlns:k="urn:${'k'.repeat(2000)}"><w:Address>${WSA}/anonymous</w:Address><w:ReferenceParameters>${repeated}</w:ReferenceParameters></w:ReplyTo>`;
  t.match(await post(endpoints['reg/sq'], finding('', replyTo)), { status: 400, text: /each namespace written out/ });
});
