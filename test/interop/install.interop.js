// The ways in which a user gets the product. A clone and a git URL see what is committed.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { launch, ROOT, run, serveArgs } from '../support/processes.js';
import { scratch } from '../support/server.js';
import { roundTrip, runsPlugin } from './shared.js';

// What the npm that runs these tests has put in the environment must not reach the npm under test.
const env = Object.fromEntries(
  Object.keys(process.env).flatMap((name) =>
    /^npm_(?!config_(registry|cache|userconfig))/.test(name) ? [[name, undefined]] : [],
  ),
);
// This checkout's own install has just fetched every package.
env.npm_config_prefer_offline = 'true';

async function succeed(command, cwd) {
  const { code, stdout, stderr } = await run(command, { cwd, env });
  if (code !== 0) throw new Error(`${command.join(' ')} ended with ${code}:\n${stdout}${stderr}`);
  return stdout.trim();
}

const install = (cwd, ...args) => succeed(['npm', 'install', '--no-audit', '--no-fund', ...args], cwd);

async function serves(t, command, cwd, more) {
  const server = await launch(t, command, { cwd, env });
  await roundTrip(t, server.site);
  await more?.(server);
  t.match(await server.stop(), { stdout: /Stopped/ });
}

// Side by side, or the last would run alone long after the other files have ended.
t.jobs = 3;

t.test('npm start, alone, on a fresh clone', async (t) => {
  const clone = scratch();
  await succeed(['git', 'clone', '--quiet', ROOT, clone]);
  await serves(t, ['npm', 'start', '--', ...serveArgs(scratch()).slice(1)], clone);
});

t.test('from npm pack, with the typed library', async (t) => {
  const project = scratch();
  const tarball = await succeed(['npm', 'pack', '--silent', '--pack-destination', project], ROOT);
  writeFileSync(join(project, 'package.json'), '{"type": "module"}');
  await install(project, `./${tarball}`);
  // The cache lies outside the project, where no node_modules has the package.
  const cache = scratch();
  await serves(t, [join(project, 'node_modules', '.bin', 'xdskit'), ...serveArgs(cache)], project, (server) =>
    runsPlugin(t, server, cache),
  );
  const example = 'node_modules/xdskit/data/testkit/plugins/RegistryValidator/ConfidentialityCode.ts';
  copyFileSync(join(project, example), join(project, 'example.ts'));

  const program = `import { createClient, type DocumentEntry, startServer } from 'xdskit';
    const server = await startServer({ cache: 'cache', port: 0, hl7Port: 0, workers: 1 });
    const client = createClient({ site: server.simulators.get('default__rr').site });
    const patientId = 'P^^^&2.999&ISO';
    await client.feed({ patientId });
    await client.submit({ patientId, documents: [{ content: 'hello', mimeType: 'text/plain' }] });
    const entries: DocumentEntry[] = (await client.query({ query: 'FindDocuments', patientId })).entries;
    console.log((await client.retrieve(entries)).documents[0]?.content.toString());
    await server.close();`;
  writeFileSync(join(project, 'use.ts'), program);
  const types = ['--types', 'node', '--typeRoots', `${ROOT}node_modules/@types`, '--skipLibCheck'];
  await succeed(
    [`${ROOT}node_modules/.bin/tsc`, '--strict', '--module', 'nodenext', ...types, 'use.ts', 'example.ts'],
    project,
  );
  t.equal(await succeed([process.execPath, 'use.js'], project), 'hello');
});

t.test('from a git+file URL', async (t) => {
  const project = scratch();
  writeFileSync(join(project, 'package.json'), '{}');
  await install(project, `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`);
  await serves(t, [join(project, 'node_modules', '.bin', 'xdskit'), ...serveArgs(scratch())], project);
});
