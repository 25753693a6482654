// The console's load section, without a browser.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { timeAxis } from '#dist/apps/reports/axes.js';
import { open, unescaped } from '../../support/console.js';
import { pageWhen, runFile, runJson, runToEnd } from '../../support/console-runs.js';
import { writeFiles } from '../../support/kit.js';
import { double, scratch, serve } from '../../support/server.js';

const MARKUP = '<img src=x>';
const FAULT = `<Envelope xmlns="http://www.w3.org/2003/05/soap-envelope"><Body><Fault><Code><Value>Receiver</Value></Code>
<Reason><Text>&lt;img src=x&gt;</Text></Reason></Fault></Body></Envelope>`;

const serveOn = (cache) => serve(t, { cache, workers: 1 });
let server = await serveOn(scratch());
const { cache } = server;
const faulty = await double(t, (_, response) =>
  response.writeHead(500, { 'Content-Type': 'application/soap+xml' }).end(FAULT),
);
writeFiles(join(cache, 'actors'), {
  'faulty.xml': `<site name="faulty"><transaction name="r.b">${faulty.url}</transaction></site>`,
});

const FORM = { site: 'default__rr', scenario: 'register', rate: '10', duration: '1s', warmup: '0s', patients: '2' };
const LONG = { ...FORM, site: 'faulty', duration: '2m', skipsFeed: 'true' };

await t.test('a wrong value starts nothing, keeps what was typed, and says what to change', async (t) => {
  const rows = [
    [{ site: join(cache, 'actors/faulty.xml') }, 'site', 'There is no site'],
    [{ scenario: join(cache, 'scenario.yaml') }, 'scenario', 'Choose a scenario from the list'],
    [{ rate: '--self' }, 'rate', 'is no rate. Write it as 200'],
    [{ rate: '' }, 'rate', 'Give a rate'],
    [{ rate: '0' }, 'rate', 'It must be above 0'],
    [{ duration: 'soon' }, 'duration', 'is no length of time'],
    [{ rate: '1000000', duration: '100h' }, 'duration', 'a run can have 4,000,000,000'],
    [{ warmup: '-1s' }, 'warmup', 'is no length of time'],
    [{ thresholds: 'p99<1s, query.p50<1s' }, 'thresholds', 'The scenario sends no'],
    [{ patients: '1.5' }, 'patients', 'Give a whole number'],
    [{ repository: '2.999' }, 'repository', '1.1.4567332.1.1'],
    [{ source: 'mix: { query: 1 }' }, 'source', 'Choose the scenario custom'],
    [{ scenario: 'custom', source: 'mix:\n  quiry: 1' }, 'source', 'Line 2: mix has no setting'],
  ];
  for (const [fields, name, problem] of rows) {
    const { status, html } = await open(server, '/load', { ...FORM, ...fields });
    t.match({ status, note: html.split(`id="${name}-note"`)[1].split('</')[0] }, { status: 422, note: problem }, name);
    const kept = name === 'source' ? `${fields.source}</textarea>` : `value="${fields[name]}"`;
    t.ok(unescaped(html).includes(kept), kept);
  }
  t.notOk(existsSync(runFile(cache, 'load', 1)));
});

await t.test('a run ends in its report', async (t) => {
  const source = 'name: own\nmix: { register: 1 }\nstages: [{ duration: 1s, rate: 10 }]';
  const fields = { ...FORM, scenario: 'custom', source, rate: '', warmup: '1s', thresholds: 'p99 < 1m' };
  const page = await runToEnd(server, '/load', fields);
  const report = runJson(cache, 'load', 1, 'report.json');
  t.match(report, { succeeded: 10, warmUp: { succeeded: 10 }, method: { scenario: { patients: { count: 2 } } } });
  t.match(page.text, `Passed ${report.verdict.summary}`);
  t.match(page.text, /Run 1: own in stages for 1 s .* p99<1m .* Held/);
  t.equal(page.html.match(/<figure/g).length, 3);
  t.notMatch(page.html, /NaN|style=/);
  for (const [name, start] of [
    ['pdf', /^%PDF/],
    ['html', /^<!doctype/],
    ['json', /^\{/],
  ]) {
    const { html, headers } = await open(server, page.link(new RegExp(`report\\.${name}`)));
    t.match([html, headers.get('content-disposition')], [start, `attachment; filename="load-1-report.${name}"`]);
  }
  t.match((await open(server, page.link(/like=1/))).html, source, 'it can be run again');
});

await t.test('a run shows its figures as it goes, and has a report even when the server is stopped', async (t) => {
  const { url } = await open(server, '/load', LONG);
  const live = await pageWhen(server, url, ({ text }) => text.includes('SOAP Fault'));
  t.match(live.text, /Sending: \d+ s of 2 min .* Succeeded 0 Failed [1-9].* Throughput over time/);
  await open(server, '/sessions', { name: 'other' });
  t.match(await open(server, '/load?session=other', FORM), { status: 409, text: 'Load run 2 of the test session' });
  await server.close();
  server = await serveOn(cache);
  const report = await open(server, '/load/runs/2');
  t.match(report.text, /Download HTML PDF JSON Failed/);
  t.equal(runJson(cache, 'load', 2, 'report.json').interrupted, true);
  for (const { text, html } of [live, report]) t.ok(text.includes(MARKUP) && !html.includes(MARKUP), 'text stays text');
});

await t.test('two runs are compared', async (t) => {
  const list = await open(server, '/load/runs');
  t.match(list.text, /Stopped Run 2: register at 10\/s for 2 min .* Passed Run 1.* Compare the two/);
  t.match((await open(server, '/load/compare?run=2')).text, /Regression .* held against Run 1/);
  t.match((await open(server, '/load/compare?baseline=1&run=2&tolerance=25')).text, 'a tolerance of 25%');
  for (const query of ['baseline=1&run=1', 'baseline=..&run=1', 'baseline=1&run=9', 'baseline=1&run=2&tolerance=x'])
    t.match(await open(server, `/load/compare?${query}`), { status: 422, text: /Give (a|the) / }, query);
});

await t.test('a run that cannot be made says why', async (t) => {
  await open(server, '/load/runs/2/delete', {});
  const page = await runToEnd(server, '/load', { ...LONG, scenario: 'retrieve' });
  t.match(page.text, /Run 3: .* The run could not go on\. .*faulty/, "a deleted run's number is not used again");
  t.equal((await open(server, '/load/runs/3/files/report.json')).status, 404);
});

await t.test('the time axis of a long run moves on', async (t) => {
  const axis = timeAxis(300, 1000);
  t.same([axis.place(1000), axis.place(1300)], [0, 1]);
  t.match([axis.ticks[0], axis.ticks.at(-1)], [{ value: 1020, label: '1,020' }, { value: 1290 }]);
});
