// The console's conformance section, without a browser.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { createClient } from '#dist/index.js';
import { open } from '../../support/console.js';
import { ended, pageWhen, runFile, runJson, runToEnd, until } from '../../support/console-runs.js';
import { asserts, cacheWith, kitOf, nothing, runTests, send, step, writeFiles } from '../../support/kit.js';
import { launchAny, serveArgs, XDSKIT } from '../../support/processes.js';
import { double, serve, text } from '../../support/server.js';

const MARKUP = '<img src=x>';
const ESCAPED = '&lt;img src=x&gt;';
const QUERY = `<AdhocQueryRequest xmlns="urn:oasis:names:tc:ebxml-regrep:xsd:query:3.0">
  <ResponseOption returnType="LeafClass"/>
  <AdhocQuery xmlns="urn:oasis:names:tc:ebxml-regrep:xsd:rim:3.0" id="${ESCAPED}"/>
</AdhocQueryRequest>`;
const ENTRY = readFileSync(new URL('../../../data/testkit/common/register/entry.xml', import.meta.url));

const holds = step('holds', nothing(asserts('1 = 1')));
const inOption = (collections, sections, files) => ({ collections, sections, files });
const query = (parts) => send('StoredQuery', 'query.xml', parts);
const WAS_SENT = nothing(`<Assertions><Assert process="loadSOAPSimTransaction">
  <SimReference id="docsrc_support" transaction="prb" pid="$patientid$"/>
</Assert></Assertions>`);

const cache = cacheWith(
  {
    '-dash': inOption('reg_own', { first: holds, second: holds }, { 'readme.txt': 'Starts like a flag' }),
    asserting: inOption('reg_own', {
      main: step(
        'submit',
        `<Goal>Shows ${ESCAPED}</Goal>${send('Register', 'entry.xml', asserts('2 = 2', '1 + 1 = 3'))}`,
      ),
      later: holds,
    }),
    refused: inOption('reg_own', { main: holds + step('ask', query(asserts('4 = 4'))) }),
    quick: inOption('reg_slow', { main: holds }),
    stuck: inOption('reg_slow', { main: step('ask', query()) }),
    asks: inOption('src', {
      main: `<SUTInitiates/>${step('ask', '<Gather prompt="Colour"/>')}${step('look', `<Goal>Send one.</Goal>${WAS_SENT}`)}`,
    }),
  },
  { 'query.xml': QUERY, 'entry.xml': ENTRY },
);

/** A registry that never answers. */
const calls = [];
const silent = await double(t, (_, response) => calls.push(response));
writeFiles(join(cache, 'actors'), {
  'silent.xml': `<site name="--self/x.xml"><transaction name="sq.b">${silent.url}</transaction></site>`,
});
const SLOW = { site: '--self/x.xml', collection: 'reg_slow', skipsFeed: 'true' };
const OWN = { site: 'default__rr', collection: 'reg_own' };

async function startStuckRun(server, path = '/conformance/run') {
  const before = calls.length;
  const { url } = await open(server, path, SLOW);
  const call = await until(() => calls[before]);
  const page = await pageWhen(server, url, ({ text }) => text.includes('Running stuck'));
  // The connection closes when the run's process has gone, which must be well before the transaction's 60 s are up.
  return { ...page, gone: () => until(() => call.destroyed, 20_000) };
}

let server = await serve(t, { cache, workers: 1 });

await t.test('a collection runs, and its steps can be opened', async (t) => {
  const chooser = await open(server, '/conformance?site=default__rr&collection=reg_own');
  t.match(chooser.text, /3 tests.* Not run -dash Starts like a flag/);
  t.ok(chooser.links.includes('/testdoc/asserting'));

  const run = await runToEnd(server, '/conformance/run', OWN);
  t.match(run.text, /1 passed ?2 failed/);
  t.notMatch((await open(server, run.link(/only=failed/))).text, '-dash');
  const verdicts = ({ tests }) => tests.map(({ id, status, reason }) => [id, status, reason]);
  const byCommand = await runTests(cache, ['--site', 'default__rr', '--collection', 'reg_own']);
  t.same(verdicts(runJson(cache, 'conformance', 1, 'results.json')), verdicts(byCommand), 'as the command line does');
  t.match((await open(server, run.link(/junit/))).html, 'failures="2"');

  rmSync(join(cache, 'TestLogCache/default/asserting'), { recursive: true });
  const failed = await open(server, run.link(/asserting\/1\/1$/));
  t.match(failed.text, `Goal Shows ${MARKUP}`, 'the run has its own logs');
  t.match(failed.text, 'Held Status Expected Success Found Success');
  t.match(
    failed.text,
    'Held Assertion Expected 2 = 2 Failed Assertion Expected 1 + 1 = 3 Found Its sides are "2" and "3"',
  );
  t.match(
    (await open(server, failed.link(/messages$/))).text,
    /Request .*SubmitObjectsRequest.* Response .*RegistryResponse/,
  );
  t.match((await open(server, failed.link(/inspector$/))).text, /Submission ?set/i);
  const test = await open(server, failed.link(/tests\/asserting$/));
  t.match(test.text, /Section main Failed .* Section later Skipped/);
  const log = await open(server, test.link(/log\.xml$/));
  t.match([log.html, log.headers.get('content-disposition')], ['<TestResults status="Fail">', 'attachment']);

  const refused = await open(server, run.link(/refused\/1\/2$/));
  t.match(refused.text, 'Failed Status Expected Success Found Failure Not checked Assertion Expected 4 = 4');
  for (const page of [run, failed, test, refused, await open(server, refused.link(/messages$/))])
    t.notMatch(page.html, MARKUP);
  t.match(run.text, MARKUP, "a site's text stays text");
  for (const path of ['9', '1/tests/x', '1/tests/refused/2/1', '1/tests/refused/1/3', '1/files/run.json', '..%2Fload'])
    t.equal((await open(server, `/conformance/runs/${path}`)).status, 404, path);
});

await t.test("the chooser has each test's latest result, which a section does not replace", async (t) => {
  const run = await runToEnd(server, '/conformance/run', { ...OWN, test: 'asserting/later' });
  t.match(run.text, /asserting, section later .* 1 passed/);
  const { text, links } = await open(server, '/conformance?site=default__rr&collection=reg_own');
  t.match(text, /Passed -dash .* Failed asserting Its section later ran alone since: passed in run 2/);
  t.ok(links.includes('/console/conformance/runs/1/tests/asserting'));
  t.notMatch((await open(server, '/conformance?collection=reg_own')).text, /Passed|Failed/, 'for that site only');
});

await t.test('one test runs against simulators of its own', async (t) => {
  const run = await runToEnd(server, '/conformance/run', { collection: 'reg_own', site: '(self)', test: '-dash' });
  t.match(run.text, /Against xdskit's own simulators.* 1 passed/);
});

await t.test('a wrong choice starts nothing, and says what to change', async (t) => {
  const rows = [
    ['run', { site: join(cache, 'actors/silent.xml') }, 'There is no site or simulator'],
    ['run', { collection: '--self' }, 'No test is in the collection --self'],
    ['run', { test: '..' }, 'There is no test ".."'],
    ['run', { test: 'refused/../x' }, 'refused has no section "../x"'],
    ['run', { collection: 'rep', registry: 'nowhere' }, 'There is no site or simulator "nowhere"'],
    ['setup', { site: '(self)' }, 'Choose a site'],
    ['judge', { collection: 'src', test: 'asks', 'answer-1-asks': 'a\0b' }, 'Give it on one line'],
  ];
  for (const [mode, fields, problem] of rows)
    t.match(await open(server, `/conformance/${mode}`, { ...OWN, ...fields }), { status: 422, text: problem });
  const { html } = await open(server, '/conformance/run', { ...OWN, site: 'gone', skipsFeed: 'true' });
  t.match(html, /value="gone" selected[^]*name="skipsFeed"[^>]*checked/);
  t.notOk(existsSync(runFile(cache, 'conformance', 4)));
});

await t.test('a test that a person drives is set up, and then judged', async (t) => {
  const setUp = await runToEnd(server, '/conformance/setup', { collection: 'src', test: 'asks' });
  t.match(setUp.text, /ITI-41 http\S+docsrc_support.* Waiting asks .*Send one\. Enter Colour below/);
  t.match((await open(server, '/conformance?collection=src')).text, 'Waiting asks');
  const client = createClient({ site: server.simulators.get('default__docsrc_support').site });
  await client.submit({ patientId: /Patient: (\S+)/.exec(setUp.text)[1], documents: [text()] });
  const fields = { site: '(client)', collection: 'src', test: 'asks', 'answer-1-asks': '--red' };
  const judged = await runToEnd(server, '/conformance/judge', fields);
  t.match(judged.text, '1 passed');
  t.match((await open(server, `${judged.link(/tests\/asks$/)}/1/1`)).text, 'Colour --red');
});

await t.test('results arrive while a run goes on, and it can be stopped', async (t) => {
  const run = await startStuckRun(server);
  t.match(run.text, /1 of 2 done.* Passed quick .* Running stuck/);
  t.match(await open(server, '/conformance/run', OWN), { status: 409, text: 'Run 6 is under way' });
  t.equal((await open(server, `${run.url}/delete`, {})).status, 409);
  await open(server, `${run.url}/stop`, {});
  await run.gone();
  t.match((await ended(server, run)).text, /The run was stopped.* Passed quick .* Not run stuck/);
});

await t.test('deleting a test session ends its run', async (t) => {
  await open(server, '/sessions', { name: 'other' });
  const run = await startStuckRun(server, '/conformance/run?session=other');
  t.match(run.text, 'Run 1:', 'it has runs of its own');
  await open(server, '/sessions/delete?name=other', {});
  await run.gone();
  t.notOk(existsSync(join(cache, 'xdskit/runs/other')) || existsSync(join(cache, 'TestLogCache/other')));
});

await t.test('reindexing shows the problems of the kits', async (t) => {
  writeFiles(kitOf(cache), { 'tests/spoiled/collections.txt': Buffer.from([0x72, 0xe9, 0x67]) });
  t.notMatch((await open(server, '/conformance/kits')).text, 'spoiled');
  t.match((await open(server, '/conformance/kits', {})).text, /with 1 problem.*spoiled.collections\.txt/);
  rmSync(join(kitOf(cache), 'tests/spoiled'), { recursive: true });
});

await t.test('no run outlives its server, and the runs survive it', async (t) => {
  const closed = await startStuckRun(server);
  await server.close();
  await closed.gone();
  const doomed = await launchAny(t, [...XDSKIT, ...serveArgs(cache), '--workers', '1']);
  const killed = await startStuckRun(doomed);
  await doomed.stop('SIGKILL');
  await killed.gone();

  server = await serve(t, { cache, workers: 1 });
  t.match((await open(server, '/conformance/runs')).text, /Cut off Run 8.* Stopped Run 7.* Finished Run 1:/);
  t.match((await open(server, '/conformance/runs/7')).text, 'The server was stopped.');
  t.match((await open(server, '/conformance/runs/8')).text, /The run was cut off.* Passed quick/);

  const record = runJson(cache, 'conformance', 1, 'run.json');
  for (let number = 9; number <= 30; number++) {
    mkdirSync(runFile(cache, 'conformance', number));
    writeFileSync(runFile(cache, 'conformance', number, 'run.json'), JSON.stringify({ ...record, format: 2 }));
  }
  const list = await open(server, '/conformance/runs');
  t.match(list.text, /Unreadable Run 30 .* 1 to 25 of 30 runs/, 'a later format is not guessed at');
  t.notMatch(list.text, 'Run 1:');
  t.match((await open(server, list.link(/page=2/))).text, 'Run 1:');
  t.match((await open(server, '/conformance/runs/30/delete', {})).text, 'of 29 runs');
});
