import { setTimeout } from 'node:timers';
import t from 'tap';
import { fileHeader } from '#dist/core/dicom/file.js';
import { open } from '../../support/console.js';
import { ACTIONS, adt, entry, envelope, framed, post, rawMllp, slot, submission } from '../../support/messages.js';
import { api, double, patientId, serve, simulator, text } from '../../support/server.js';

const server = await serve(t, { workers: 1 });
const get = (path, fields) => open(server, path, fields);
const query = (values) => new URLSearchParams(values).toString();
const eventsOn = ({ links }) => links.flatMap((link) => /\/events\/\w+\/(\d+)/.exec(link)?.[1] ?? []).map(Number);
const lastEvent = async (id) => `/events/${id}/${(await api(server, 'GET', `/sims/${id}/events?limit=1`)).body[0].id}`;
const PDF = Buffer.from('%PDF-1.4\n\xe2\xe3\n%%EOF', 'latin1');

t.test('the log is paged, and filtered by transaction, outcome, patient and text', async (t) => {
  const { id, client, patient } = await simulator(server);
  await client.submit({
    patientId: patient,
    documents: [text('In the attachment: Übung', { title: 'Salt & pepper' })],
  });
  await client.submit({ patientId: patientId('stranger'), documents: [text()] });
  for (let count = 0; count < 60; count++)
    await client.query({ query: 'FindDocuments', patientId: patient, returnType: 'ObjectRef' });
  const log = (filter) => get(`/events?${query({ simulator: id, ...filter })}`);
  const newest = (first, count) => Array.from({ length: count }, (_, index) => first - index);

  for (const [filter, last] of [
    [{}, 13],
    [{ transaction: 'sq' }, 10],
  ]) {
    const first = await log(filter);
    t.same(eventsOn(first), newest(63, 50));
    const second = await get(first.link(/before=/));
    t.same(eventsOn(second), newest(13, last));
    t.same(
      [first, second].map(({ html }) => html.includes('id="live"')),
      [true, false],
    );
    t.notOk(second.link(/before=/));
  }
  t.same(eventsOn(await log({ outcome: 'problems' })), [3]);
  t.same(eventsOn(await log({ outcome: 'Success', transaction: 'prb' })), [2]);
  t.same(eventsOn(await log({ patient: 'STRANGER^^^&1.3' })), [3]);
  for (const part of ['salt & PEPPER', 'übung']) t.same(eventsOn(await log({ text: part })), [2], part);
  t.same(eventsOn(await log({ text: 'XDSUnknownPatientId' })), [3]);
  t.match((await log({ text: '.*' })).text, 'No event matches.');
  t.match(await get(`/events/${id}/999`), { status: 404, text: /no event 999/ });
});

t.test('an error leads to its place, on whichever page that is', async (t) => {
  const { id, endpoints, patient } = await simulator(server);
  const entries = Array.from({ length: 12 }, (_, index) => entry(patient, `doc${index}`));
  entries.push(entries.pop().replace('20240229101500', '20230229'));
  await post(endpoints['reg/rb'], envelope(ACTIONS.rb, submission(patient, entries.join(''))).replaceAll('\n', ''));
  const page = await get(await lastEvent(id));
  t.match(page.text, /creationTime is "20230229".*DocumentEntry doc11, line 1.*<Value>20230229<\/Value>/);
  t.match(page.text, /nodeRepresentation="REPORTS"> ?classCode/, 'a scheme has its name');
  const link = page.link(/request-page=2#request-\d+$/);
  t.match((await get(link)).html, new RegExp(`id="${link.split('#')[1]}">(<[^>]*>|&lt;Value|&gt;)*20230229`));
});

t.test("a sender's text stays text on every page", async (t) => {
  const { id, client, endpoints, site } = await simulator(server, { validatePatients: false, validateCodes: false });
  const attack = `"'><img src=x onerror=alert(1)><script>alert(1)</script>`;
  const patient = patientId(attack);
  const pages = [];
  const see = async (path) => pages[pages.push(await get(path)) - 1];
  const seeLast = async () => [await see(await lastEvent(id)), await see(`${await lastEvent(id)}/inspector`)];
  const document = {
    content: `<html>${attack}</html>`,
    mimeType: 'text/html',
    title: attack,
    extra: { 'urn:x:y': [attack] },
  };
  t.match(await client.submit({ patientId: patient, documents: [document] }), { status: 'Success' });
  await seeLast();
  await rawMllp(site.feed, framed(adt('A04', `PID|||${attack}`)));
  await seeLast();
  await post(
    endpoints['reg/rb'],
    envelope(ACTIONS.rb, submission(patient).replace('<!--slots-->', slot('x', attack))),
    `application/soap+xml; x=${attack}`,
  );
  await seeLast();
  await post(endpoints['reg/rb'], attack);
  await seeLast();
  await see(`/events?${query({ simulator: id, text: attack, transaction: attack })}`);
  await see(`/events?simulator=${id}`);
  const shown = await see((await see(`/simulators/${id}/patients`)).link(/patient=%22/));
  const opened = await see(shown.link(/\/document\?/));
  await see(`/query?${query({ site: id, run: 1, $XDSDocumentEntryPatientId: patient })}`);
  t.same(
    pages.filter(({ status, html }) => status !== 200 || /<img src=x|<script>/.test(html)).map(({ url }) => url),
    [],
  );
  t.ok(opened.text.includes('<script>alert(1)</script>'));

  const download = await get(opened.link(/download/));
  t.equal(download.html, document.content);
  t.match(Object.fromEntries(download.headers), {
    'content-type': 'application/octet-stream',
    'content-disposition': /^attachment/,
    'content-security-policy': /^sandbox/,
    'x-content-type-options': 'nosniff',
  });
  t.equal((await get(opened.link(/download/).replace('download', 'rendering'))).status, 404);
});

t.test("the inspector names a patient's objects, their relationships and versions", async (t) => {
  const { id, client, patient } = await simulator(server);
  const { entries } = await client.submit({ patientId: patient, documents: [text('a', { title: 'First' })] });
  await client.submit({
    patientId: patient,
    documents: [text('b', { title: 'Second', replaces: entries[0].entryUuid })],
  });
  t.match((await get(`${await lastEvent(id)}/inspector`)).text, /DocumentEntry 1 RPLC DocumentEntry elsewhere/);
  const [second] = (await client.query({ query: 'FindDocuments', patientId: patient })).entries;
  await client.update({ patientId: patient, entries: [{ ...second, title: 'Third' }] });
  const page = await get(`/simulators/${id}/patient?${query({ patient })}`);
  const drawing = /<svg.*<\/svg>/s
    .exec(page.html)[0]
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
  t.match(
    drawing,
    /RPLC.*updates.*Entry 1 Deprecated First.*Entry 2 version 1, Deprecated Second.*Entry 3 version 2 Third/,
  );
  t.match(page.text, /classCode Reports REPORTS in 1\.3\.6/);
  t.match(page.text, /DocumentEntry 2 RPLC DocumentEntry 1/);
  t.notMatch(page.text, '41a5887f');
});

t.test('many objects and many patients are paged', async (t) => {
  const { id, client, patient } = await simulator(server, { validatePatients: false });
  await client.submit({ patientId: patient, documents: Array.from({ length: 45 }, (_, index) => text(`${index}`)) });
  for (const path of [`${await lastEvent(id)}/inspector`, `/simulators/${id}/patient?${query({ patient })}`]) {
    const first = await get(path);
    const second = await get(first.link(/objects-page=2/));
    t.same(
      [first, second].map(({ html }) => [html.match(/class="card object"/g).length, html.match(/>HasMember</g).length]),
      [
        [40, 39],
        [6, 6],
      ],
    );
    t.match((await get(second.links.findLast((link) => link.includes('/document?')))).text, /Size 2 bytes 44/);
  }
  for (let number = 100; number < 155; number++)
    await (number % 10
      ? client.feed({ patientId: patientId(`Q${number}`) })
      : client.submit({ patientId: patientId(`Q${number}`), documents: [text()] }));
  const first = await get(`/simulators/${id}/patients?start=Q`);
  t.same(
    [first, await get(first.link(/from=/))].flatMap((page) => page.text.match(/Q\d+/g)),
    Array.from({ length: 55 }, (_, index) => `Q${100 + index}`),
  );
  t.match(first.text, /Q100\S+ Never fed Q101\S+ Fed/);
});

t.test('a PDF opens in place, also from inside a CDA, a refused request and another repository', async (t) => {
  const registry = await simulator(server, {}, 'reg');
  const repository = await simulator(server, { registerEndpoint: registry.endpoints['reg/rb'] }, 'rep');
  const cda = `<ClinicalDocument xmlns="urn:hl7-org:v3"><component><nonXMLBody><text>${PDF.toString('base64')}</text></nonXMLBody></component></ClinicalDocument>`;
  const documents = [
    { content: PDF, mimeType: 'application/pdf' },
    { content: cda, mimeType: 'text/xml' },
  ];
  await repository.client.submit({ patientId: registry.patient, documents });
  await repository.client.submit({ patientId: patientId('stranger'), documents });
  const paths = [
    `/simulators/${registry.id}/patient?${query({ patient: registry.patient })}`,
    `/query?${query({ site: registry.id, run: 1, $XDSDocumentEntryPatientId: registry.patient.split('^')[0] })}`,
    `${await lastEvent(repository.id)}/inspector`,
    await lastEvent(repository.id),
  ];
  for (const path of paths) {
    const links = (await get(path)).links.filter((link) => link.includes('/document?'));
    t.equal(links.length, 2, path);
    for (const link of links) {
      const response = await fetch(new URL((await get(link)).link(/rendering/), server.url));
      t.same(
        [response.headers.get('content-type'), Buffer.from(await response.arrayBuffer())],
        ['application/pdf', PDF],
      );
    }
  }
  t.equal(
    eventsOn(await get(`/events?simulator=${repository.id}&transaction=ret`)).length,
    2,
    'only the query retrieved, once for each',
  );
});

t.test('a large document is downloaded whole', async (t) => {
  const { id, client, patient } = await simulator(server);
  const content = 'A line of text.\n'.repeat(100_000);
  const { entries } = await client.submit({ patientId: patient, documents: [text(content)] });
  const page = await get(`/document?${query({ simulator: id, uniqueId: entries[0].uniqueId })}`);
  t.match(page.text, '1 to 1,000 of 100,000 rows');
  t.ok((await get(page.link(/download/))).html === content);
});

t.test('a document that the log holds only in part is never passed off as whole', async (t) => {
  const { id, client, patient } = await simulator(server);
  await client.submit({ patientId: patient, documents: [text(Buffer.alloc(17_000_000))] });
  const event = await get(await lastEvent(id));
  t.notMatch(event.text, 'packaging is broken');
  t.match((await get(event.link(/part=1/))).text, 'Incomplete.');
  const { text: stored } = await get((await get(event.link(/inspector/))).link(/\/document\?/));
  t.match(stored, /Size 17 MB (?!Incomplete)/);
});

t.test('a CDA shows the text that it wraps, and a baseline JPEG in DICOM is drawn', async (t) => {
  const { id, client, patient } = await simulator(server);
  const wrapped = `<text representation="B64">${Buffer.from('Grüße').toString('base64')}</text>`;
  const cda = `<ClinicalDocument xmlns="urn:hl7-org:v3"><component><nonXMLBody>${wrapped}</nonXMLBody></component></ClinicalDocument>`;
  const item = (hex) => `feff00e0${(hex.length / 2).toString(16).padStart(2, '0')}000000${hex}`;
  const pixels = `e07f10004f420000ffffffff${item('00000000')}${item('ffd8ffe0')}${item('0102ffd9')}feffdde000000000`;
  const header = fileHeader({ sopClassUid: '1.2', sopInstanceUid: '1.3', transferSyntax: '1.2.840.10008.1.2.4.50' });
  const documents = [
    { content: cda, mimeType: 'text/xml' },
    { content: Buffer.concat([header, Buffer.from(pixels, 'hex')]), mimeType: 'application/dicom' },
  ];
  const { entries } = await client.submit({ patientId: patient, documents });
  const [first, second] = await Promise.all(
    entries.map(({ uniqueId }) => get(`/document?${query({ simulator: id, uniqueId })}`)),
  );
  t.match(first.text, 'The text inside it Grüße');
  const picture = await fetch(new URL(second.link(/rendering/), server.url));
  t.same(
    [picture.headers.get('content-type'), Buffer.from(await picture.arrayBuffer()).toString('hex')],
    ['image/jpeg', 'ffd8ffe00102ffd9'],
  );
});

t.test('send shows the verdict, and leads to the event', async (t) => {
  const { id } = await simulator(server);
  const typed = { site: id, patient: 'New1', title: 'Note', text: 'Hello' };
  const failed = await get('/send?session=test', typed);
  t.match(failed.text, /\(ITI-41\) Failure.*XDSUnknownPatientId.*value="New1\^/);
  t.match((await get(failed.link(/\/events\//))).text, /Failure.*XDSUnknownPatientId/);
  t.match((await get(failed.link(/\/send\?.*key/))).html, 'value="New1"');

  const form = new FormData();
  for (const [name, value] of Object.entries({ ...typed, feed: 'true' })) form.set(name, value);
  form.set('file', new globalThis.Blob([PDF]), 'Scan.PDF');
  const sent = await get('/send?session=test', form);
  t.match((await get(sent.link(/\/send\?.*key/))).text, 'Choose Scan.PDF again');
  t.match(sent.text, /\(ITI-41\) Success.*The patient was fed/);
  t.match((await get(sent.link(/\/query/))).text, /GetAll .* Success.*mimeType application\/pdf/);
  t.match(await get('/send?session=test', { ...typed, patient: ' ' }), {
    status: 422,
    html: /Give a patient id.*Hello/s,
  });
  t.match(
    (await get('/send?session=test', { ...typed, site: (await simulator(server, {}, 'reg')).id, feed: 'true' })).text,
    /\(ITI-42\) Success/,
  );
});

t.test('query and retrieve say what to change, and what the site did', async (t) => {
  const { id, client, patient } = await simulator(server);
  const { uniqueId } = (await client.submit({ patientId: patient, documents: [text('Found me')] })).entries[0];
  const run = (values, path = '/query') => get(`${path}?${query({ site: id, run: 1, ...values })}`);
  t.match(await run({ $XDSDocumentEntryCreationTimeTo: '2024-01' }), {
    status: 422,
    html: /FindDocuments needs this.*value="2024-01".*digits only/s,
  });
  t.match(await run({ query: 'GetDocuments' }), { status: 422, text: /Give this, or/ });
  const byId = { query: 'GetDocuments', $XDSDocumentEntryUniqueId: `2.999.404\r\n${uniqueId}` };
  t.match((await run(byId)).text, `uniqueId ${uniqueId}`);
  t.match((await run({ ...byId, references: 'true' })).text, 'References (1)');
  t.match((await run({ ...byId, view: 'messages' })).text, /AdhocQueryRequest.*AdhocQueryResponse/);
  t.match(await run({ ...byId, via: 'responding' }), { status: 422, text: /no endpoint for Cross Gateway Query/ });
  t.match((await run({ uniqueId }, '/query/retrieve')).text, 'Found me');
  t.match(await run({ uniqueId: '2.999.404' }, '/query/retrieve'), {
    status: 422,
    html: /XDSDocumentUniqueIdError.*value="2\.999\.404"/s,
  });
  await server.simulators.update(id, { forceFault: true });
  t.match((await run(byId)).text, /\(ITI-18\) Fault/);
  t.match((await run({ uniqueId }, '/query/retrieve')).text, 'answered with a SOAP Fault');
});

t.test('a pasted message is validated', async (t) => {
  const message = submission(patientId('V1')).replace('"REPORTS"', '"odd"');
  const judged = await get('/validate', { message, codes: 'true' });
  t.match(judged.text, /Register \(ITI-42\) request 1 error.*The classCode "odd".*Show it in the message/);
  t.match((await get(judged.link(/view=inspector/))).text, 'DocumentEntry 1 Letter');
  t.match((await get('/validate', { message })).text, /request Valid/);
  t.match(
    (await get('/validate', { message: adt('A04', 'PID|||').replaceAll('\r', '\r\n') })).text,
    /ITI-8.*1 error.*PID-3/,
  );
  t.match(await get('/validate', { message: ' ' }), { status: 422, text: /Paste a message/ });
  const crowded = await get('/validate', { message: adt('A04', ...Array(100).fill(`PID${'|a'.repeat(900)}`)) });
  t.ok(crowded.html.split('<span').length < 20_000, 'a page has only so many coloured pieces');
  t.equal((await get('/validate/result?key=old')).status, 404);
});

t.test('a page that is under way is answered before the server stops', async (t) => {
  const own = await serve(t, { workers: 1 });
  const slow = await double(t, (_, response) => {
    void own.close();
    setTimeout(() => response.end('late'), 1500);
  });
  await open(own, '/sites/edit', { name: 'slow', 'url.sq.b': slow.url });
  t.match(await open(own, '/query?site=slow&run=1&$XDSDocumentEntryPatientId=P1'), {
    status: 200,
    text: /It starts "late"/,
  });
});
