import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import t from 'tap';
import { launchBrowser } from '../support/browser.js';
import { kitIn, planOf, readFiles, testFiles, writeFiles } from '../support/kit-files.js';
import { launch, ROOT, run, serveArgs, XDSKIT } from '../support/processes.js';
import { double, scratch, serve } from '../support/server.js';
import { shared } from './shared.js';

const DENO = [`${ROOT}.ci/node_modules/.bin/deno`, 'run', '-A', `${ROOT}apps/cli/main.ts`];

const nist = shared('nist/testkit');
const ids = readdirSync(join(nist, 'tests'));
const cache = scratch();
const imported = await run([...XDSKIT, '--cache', cache, 'test', 'import', nist]);
const server = await serve(t, { cache, workers: 1 });
const browser = await launchBrowser(t);

const htmlAt = async (url) => (await fetch(url)).text();
const count = (text, pattern) => text.match(pattern)?.length ?? 0;

/** The plans of a test, found without the product's help. */
function plansOf(id) {
  const index = join(nist, 'tests', id, 'index.idx');
  const names = existsSync(index) ? readFileSync(index, 'utf8').split('\n') : [];
  return names
    .filter((name) => name.trim())
    .map((name) =>
      readFileSync(join(nist, 'tests', id, name.trim(), 'testplan.xml'), 'utf8').replace(/<!--.*?-->/gs, ''),
    );
}

t.test("every test of NIST's kit is in the index, and has a page with all its sections and steps", async (t) => {
  t.match(imported, { code: 0, stdout: `Imported ${ids.length} tests`, stderr: /^$/ });
  const index = await htmlAt(`${server.url}/testdoc`);
  t.notMatch(index, 'Problem.');
  const rows = readFileSync(shared('nist/tests.tsv'), 'utf8').split('\n');
  const runnable = new Set(rows.map((row) => row.split('\t')).flatMap((row) => (row.includes('auto') ? row[0] : [])));
  t.ok(ids.filter((id) => runnable.has(id)).length >= 90);
  for (const id of ids) {
    const response = await fetch(`${server.url}/testdoc/${id}`);
    const html = await response.text();
    const plans = plansOf(id);
    t.strictSame(
      {
        status: response.status,
        isListed: index.includes(`href="/testdoc/${id}"`),
        isItsPage: html.includes(`<title>${id}`),
        sections: count(html, /<section id="section-/g),
        steps: count(html, /data-kind=/g),
        // A few of the others have real faults, such as a missing file, and their pages say so.
        problems: runnable.has(id) ? count(html, /Problem\.<\/strong>/g) : 0,
        unnamedQueries: count(html, /Stored query<\/dt>\s*<dd>urn:/g),
      },
      {
        status: 200,
        isListed: true,
        isItsPage: true,
        sections: plans.length,
        steps: count(plans.join(''), /<TestStep\s/g),
        problems: 0,
        unnamedQueries: 0,
      },
      id,
    );
  }
});

t.test("a page gives a test's simulators, what it compares, and how a person drives it", async (t) => {
  const pages = {
    'iig_2018-5401a': ['rig_a', 'xca-dataset-a1', 'Compared with', 'asked for the expected images', 'xdskit test run'],
    'XdsDocSrcSubmissionTest-1111': ['docsrc_support', 'Needs a person', 'xdskit test judge XdsDocSrc'],
    'idc_2018-4832b': ['idc-dataset-a', 'xdskit test setup idc_2018-4832b'],
    ids_4806: ['WADO Retrieve (RAD-55)', 'images.txt'],
  };
  for (const [id, parts] of Object.entries(pages)) {
    const html = await htmlAt(`${server.url}/testdoc/${id}`);
    t.same([parts.filter((part) => !html.includes(part)), html.includes('Unsupported.')], [[], false], id);
  }
});

t.test('Deno imports a zip, and serves the same pages', async (t) => {
  const files = testFiles('zipped', 'From a zip\n\nIt is **Markdown**.');
  const zip = zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));
  const other = scratch();
  const source = join(writeFiles(scratch(), { 'kit.zip': zip }), 'kit.zip');
  t.match(await run([...DENO, '--cache', other, 'test', 'import', source]), { code: 0 });
  t.strictSame(readFiles(kitIn(other)), files);
  t.match(await run([...DENO, '--cache', other, 'test', 'import', nist]), { code: 0 });
  writeFiles(kitIn(cache), files);
  const deno = await launch(t, [...DENO, ...serveArgs(other)]);
  const different = [];
  for (const path of ['', '%00', 'x'.repeat(2000), 'zipped', ...ids]) {
    const [ours, theirs] = await Promise.all([server, deno].map(({ url }) => htmlAt(`${url}/testdoc/${path}`)));
    if (ours !== theirs) different.push(path);
  }
  t.same(different, []);
  t.equal(deno.output.stderr, '');
});

t.test('no page is wider than a phone', async (t) => {
  const page = await browser.newPage({ viewport: { width: 360, height: 740 } });
  const tooWide = [];
  for (const id of ['', ...ids.filter((_, index) => index % 10 === 0)]) {
    await page.goto(`${server.url}/testdoc/${id}`);
    if ((await page.evaluate('document.documentElement.scrollWidth')) > 360) tooWide.push(id);
  }
  t.same(tooWide, []);
  t.equal(await page.evaluate('getComputedStyle(document.querySelector("main")).display'), 'grid', 'the style applies');
});

const RUN = "console.log('ran')";

/** `other` is a server of this test's own, which stands for another host. */
const hostileMarkup = (other) => [
  `<script>${RUN}</script>`,
  `<ScRiPt src="${other}script.js"></ScRiPt>`,
  `<img src="${other}image" onerror="${RUN}">`,
  `<svg onload="${RUN}"></svg>`,
  `<details open ontoggle="${RUN}">x</details>`,
  `<input autofocus onfocus="${RUN}">`,
  `<a href="javascript:${RUN}">follow</a>`,
  `<a href=" jav&#x09;ascript&colon;${RUN}">follow</a>`,
  `<iframe srcdoc="<script>${RUN}</script>"></iframe>`,
  `<textarea></textarea/><img src="data:," onerror="${RUN}"></textarea>`,
  `<noscript><p title="</noscript><img src=data:, onerror=${RUN}>"></p></noscript>`,
  `<xmp><p title="</xmp><img src=data:, onerror=${RUN}>"></p></xmp>`,
  `<link rel="stylesheet" href="${other}style.css">`,
  `<p style="background: url(${other}background)">x</p>`,
  `<style>@import "${other}import.css";</style>`,
  `<object data="${other}object"></object>`,
];

t.test('hostile readmes run no script and load nothing', async (t) => {
  const effects = [];
  const other = await double(t, (_body, response) => {
    effects.push(`loaded ${response.req.url}`);
    response.writeHead(404).end();
  });
  const pieces = hostileMarkup(other.url);

  async function effectsOf(page, url) {
    effects.length = 0;
    await page.goto(url);
    for (const link of await page.locator('a', { hasText: /^follow$/ }).all()) await link.dispatchEvent('click');
    await page.waitForTimeout(150);
    return [...effects];
  }

  async function open(options) {
    const page = await browser.newPage(options);
    page.on('console', (message) => message.text() === 'ran' && effects.push('ran'));
    return page;
  }

  // Without this, a piece that did nothing anywhere would prove nothing.
  const bare = await double(t, (_body, response) =>
    response.setHeader('Content-Type', 'text/html').end(pieces[response.req.url.slice(1)]),
  );
  const unguarded = await open({ bypassCSP: true });
  for (const [index, piece] of pieces.entries()) {
    await effectsOf(unguarded, `${bare.url}${index}`);
    for (let waited = 0; effects.length === 0 && waited < 50; waited++) await unguarded.waitForTimeout(100);
    t.not(effects.length, 0, `served bare, it acts: ${piece}`);
  }
  await unguarded.goto('about:blank');

  const all = pieces.join('\n\n');
  const escaped = all.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
  const readmes = {
    fragment: `Hostile\n<p>Shown</p>${all}`,
    document: `<html><head><title>Hostile</title><meta http-equiv="refresh" content="0;url=${other.url}"></head>
      <body onload="${RUN}">Shown ${all}</body></html>`,
    markdown: `Hostile\n\n**Shown** [follow](javascript:${RUN}) ![x](${other.url}image)\n\n${all}`,
    text: `Hostile\nShown <script>${RUN}</script>`,
    title: `Hostile ${pieces.join(' ')}\nShown`,
  };
  const plan = planOf(`<TestStep id="${escaped}"><Goal>${escaped}</Goal><NullTransaction><Assertions>
    <Assert id="${escaped}">${escaped}</Assert></Assertions></NullTransaction></TestStep>`);
  for (const [id, readme] of Object.entries(readmes))
    writeFiles(
      kitIn(cache, 'hostile'),
      testFiles(id, readme, { 'only/readme.txt': readme, 'only/testplan.xml': plan, 'collections.txt': `reg_${all}` }),
    );

  const guarded = await open();
  for (const [name, page] of Object.entries({ 'as served': guarded, 'without the policy': unguarded }))
    for (const id of ['', ...Object.keys(readmes)]) {
      t.same(await effectsOf(page, `${server.url}/testdoc/default/hostile/${id}`), [], `${id || 'index'}, ${name}`);
      t.match(await page.innerText('main'), id ? /Hostile.*Shown/s : /Hostile/);
    }

  const policy = (await fetch(`${server.url}/testdoc`)).headers.get('content-security-policy');
  const unsanitised = await double(t, (_body, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html', 'Content-Security-Policy': policy }).end(all),
  );
  t.same(await effectsOf(guarded, unsanitised.url), [], 'the policy alone stops them too');
});
