import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { createClient } from '#dist/index.js';
import { checkDrain } from '../support/drain.js';
import { launch, ROOT, run, serveArgs, XDSKIT } from '../support/processes.js';
import { patientId, scratch, text } from '../support/server.js';
import { roundTrip, runsPlugin } from './shared.js';

const deno = [`${ROOT}.ci/node_modules/.bin/deno`];
const source = [...deno, 'run', '-A', `${ROOT}apps/cli/main.ts`];

t.test('the server, its workers and its store run from the source under Deno', async (t) => {
  const cache = scratch();
  const server = await launch(t, [...source, ...serveArgs(cache)]);
  const patient = await roundTrip(t, server.site);
  const xdskit = (...args) => run([...deno, 'task', '--quiet', 'xdskit', '--cache', cache, ...args], { cwd: ROOT });
  t.match(await xdskit('send', 'query', '--patient', patient), { code: 0, stdout: /2 entries/ });
  t.match(await xdskit('send', 'feed', '--patient', 'D'), { code: 0 });

  const client = createClient({ site: server.site });
  const contents = Array.from({ length: 24 }, (_, number) => String(number % 10).repeat(90_000 + number));
  const { entries } = await client.submit({
    patientId: patientId('D'),
    documents: contents.map((content) => text(content)),
  });
  const replies = await Promise.all(entries.map(({ uniqueId }) => client.retrieve([{ uniqueId }])));
  t.same(
    replies.map(({ documents }, number) => documents[0].content.toString() === contents[number]),
    contents.map(() => true),
    'replies that share a buffer keep their own bytes',
  );

  const made = await xdskit(
    'sim',
    'create',
    'far',
    '--type',
    'rep',
    `registerEndpoint=${server.endpoints['reg/rb']}`,
    '--json',
  );
  const result = await createClient({ site: JSON.parse(made.stdout).site }).submit({
    patientId: patient,
    documents: [text()],
  });
  t.same(result.errors, [], 'a worker calls an outside registry');
  t.match(await run([...source, ...serveArgs(scratch()), '--port', new URL(server.url).port]), {
    code: 2,
    stderr: /is in use/,
  });
  const submit = await runsPlugin(t, server, cache);
  const mark = join(cache, 'left the loop');
  await t.rejects(submit('spin', mark), /ran past its time limit/);
  t.equal((await submit('again')).status, 'Success');
  for (let tries = 0; tries < 1000 && !existsSync(mark); tries++) await sleep(10);
  t.ok(existsSync(mark), 'the loop was stopped, which ending its thread does not do under Deno');
  t.match(await server.stop(), { code: 0, stderr: /^$/ });

  const { site } = await launch(t, [...XDSKIT, ...serveArgs(cache)]);
  t.equal(
    (await createClient({ site }).query({ query: 'FindDocuments', patientId: patient })).entries.length,
    3,
    'Node opens the same store',
  );
});

t.test('it drains on SIGTERM', (t) => checkDrain(t, source));
