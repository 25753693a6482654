// format-1.zip is a cache as the release with that format left it: a patient's feed, two submissions, a query and an update.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import t from 'tap';
import { createClient } from '#dist/index.js';
import { api, patientId, scratch, serve, text } from '../../support/server.js';

t.test('a store of format 1 opens whole, and goes on', async (t) => {
  const cache = scratch();
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(new URL('format-1.zip', import.meta.url))))) {
    mkdirSync(dirname(join(cache, name)), { recursive: true });
    writeFileSync(join(cache, name), bytes);
  }
  const server = await serve(t, { cache, workers: 1 });
  t.same(JSON.parse(readFileSync(join(cache, 'xdskit/store/format.json'), 'utf8')), { version: 2 });
  const [client, patient] = [createClient({ site: server.simulators.get('default__rr').site }), patientId('OLD1')];
  const events = async () => (await api(server, 'GET', '/sims/default__rr/events')).body;
  const fileOf = async (id, file) => (await api(server, 'GET', `/sims/default__rr/events/${id}/${file}`)).body;
  const find = async (status) =>
    (
      await client.query({
        query: 'FindDocuments',
        patientId: patient,
        parameters: { $XDSDocumentEntryStatus: status },
      })
    ).entries;
  const titles = async (status) => (await find(status)).map(({ title }) => title);

  t.same(
    (await events()).map(({ transaction }) => transaction),
    ['update', 'sq', 'prb', 'prb', 'pif'],
  );
  t.match(await fileOf(3, 'request_body.bin'), 'Text of Replacement');
  t.match(await fileOf(1, 'response_body.txt'), 'MSA|AA');
  t.same(
    [await titles('Approved'), await titles('Deprecated')],
    [
      ['Replacement', 'Large, updated'],
      ['First', 'Large'],
    ],
  );
  t.match(await client.query({ query: 'FindFolders', patientId: patient }), { folders: [{ title: 'Episode' }] });
  const { documents } = await client.retrieve([{ uniqueId: '2.999.1.1' }, { uniqueId: '2.999.1.2' }]);
  t.same(
    documents.map(({ content }) => content.toString()),
    ['Text of First', 'x'.repeat(1_100_000)],
  );

  const [{ entryUuid: replaces }] = await find('Approved');
  t.match(await client.submit({ patientId: patient, documents: [text('Newest', { title: 'Newest', replaces })] }), {
    status: 'Success',
  });
  t.same(
    [await titles('Approved'), await titles('Deprecated')],
    [
      ['Large, updated', 'Newest'],
      ['First', 'Large', 'Replacement'],
    ],
  );
  const [{ id }] = (await events()).filter(({ transaction }) => transaction === 'prb');
  await server.simulators.update('default__rr', { maxEvents: (await events()).length - 2 });
  t.equal((await events()).at(-1).id, 3);
  t.match(
    [await fileOf(3, 'request_body.bin'), await fileOf(id, 'request_body.bin')],
    ['Text of Replacement', 'Newest'],
  );
});
