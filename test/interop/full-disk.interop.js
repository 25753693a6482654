// The server's cache is on a small file system that only it sees, or its files or its address space are held to a size.
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { createClient } from '#dist/index.js';
import { launch, run, serveArgs, XDSKIT } from '../support/processes.js';
import { codesOf, patientId, scratch, text } from '../support/server.js';

const MEGABYTE = 1 << 20;
const patient = patientId('P');
const submission = (bytes) => ({ patientId: patient, documents: [text(Buffer.alloc(bytes, 'x'))] });

/** Submits, several at once, until all are refused. Then makes room, and finds exactly what was acknowledged. */
async function fillAndRecover(t, { site, stop }, makeRoom) {
  const client = createClient({ site, timeoutMs: 20_000 });
  await client.feed({ patientId: patient });
  const accepted = [];
  const codes = new Set();
  async function send(method, bytes) {
    const result = await client[method](submission(bytes));
    if (result.status === 'Success') accepted.push(result.entries[0].uniqueId);
    for (const code of codesOf(result)) codes.add(`${method} ${code}`);
    return result.status;
  }
  const sizes = [6 * MEGABYTE, 2 * MEGABYTE, 900_000, 300_000, 40_000];
  const round = () => Promise.all([...sizes.map((bytes) => send('submit', bytes)), send('register', 1)]);
  for (let rounds = 0; rounds < 200 && codes.size < 2; rounds++) await round();
  t.same([...codes].sort(), ['register XDSRegistryOutOfResources', 'submit XDSRepositoryOutOfResources']);

  await makeRoom();
  t.same(new Set(await round()), new Set(['Success']), 'with room it carries on');
  const { entries } = await client.query({ query: 'FindDocuments', patientId: patient });
  t.same(entries.map(({ uniqueId }) => uniqueId).sort(), accepted.sort());
  const provided = entries.filter(({ size }) => size > 1);
  const { documents } = await client.retrieve(provided);
  t.same(
    documents.map(({ content }) => content.length),
    provided.map(({ size }) => size),
  );
  t.equal((await stop()).code, 0);
}

t.jobs = 2;

t.test('a disk that fills up', async (t) => {
  const cache = scratch();
  const mounted = [
    'unshare',
    '--mount',
    '--map-root-user',
    'sh',
    '-c',
    'mount -t tmpfs -o size=80m none "$0" && exec "$@"',
  ];
  const server = await launch(t, [...mounted, cache, ...XDSKIT, ...serveArgs(cache), '--limit', 'freeMegabytes=1']);
  const ballast = join(`/proc/${server.pid}/root`, cache, 'ballast');
  appendFileSync(ballast, Buffer.alloc(60 * MEGABYTE));
  await fillAndRecover(t, server, () => rmSync(ballast));
});

t.test('a cache that cannot be written to can be checked and backed up', async (t) => {
  const cache = scratch();
  await (await launch(t, [...XDSKIT, ...serveArgs(cache)])).stop();
  const fill = `mv "$0" "$0.old" && mkdir "$0" && mount -t tmpfs -o size=2m none "$0" && cp -a "$0.old/." "$0" && rm -r "$0.old"
    cat /dev/zero > "$0/ballast" 2> /dev/null
    "$@" store check && "$@" store backup "$COPY" && "$@" serve --port 0`;
  const command = ['unshare', '--mount', '--map-root-user', 'sh', '-c', fill, cache, ...XDSKIT, '--cache', cache];
  t.match(await run(command, { env: { COPY: scratch() } }), {
    code: 2,
    stdout: /is sound.*\nBacked up 1 simulator/,
    stderr: /Cannot write to the cache .*: the disk is full/,
  });
});

t.test('a quota, which the free space does not show', async (t) => {
  const cache = scratch();
  const server = await launch(t, ['prlimit', `--fsize=${3 * MEGABYTE}:`, ...XDSKIT, ...serveArgs(cache)]);
  await fillAndRecover(t, server, () => run(['prlimit', '--pid', server.pid, '--fsize=unlimited:']));
  t.match(await run([...XDSKIT, 'store', 'check', '--cache', cache]), { code: 0, stdout: /is sound[^\n]*\n$/ });
});

t.test('a growing store is mapped once, and still grows where address space is short', async (t) => {
  const mapsAfterGrowth = async (...limit) => {
    const { site, pid } = await launch(t, [...limit, ...XDSKIT, ...serveArgs(scratch())]);
    const client = createClient({ site });
    await client.feed({ patientId: patient });
    for (let sent = 0; sent < 20; sent++) t.match(await client.submit(submission(50_000)), { status: 'Success' });
    return readFileSync(`/proc/${pid}/maps`, 'latin1').match(/data\.mdb/g).length;
  };
  t.equal(await mapsAfterGrowth(), 1);
  t.ok((await mapsAfterGrowth('prlimit', `--as=${32 * 1024 * MEGABYTE}`)) > 1);
});
