// The console's conformance and load sections in Chromium.
import t from 'tap';
import { flawsOf, launchBrowser, watchedPage } from '../support/browser.js';
import { runJson, runToEnd } from '../support/console-runs.js';
import { serve } from '../support/server.js';

const [server, browser] = await Promise.all([serve(t, { workers: 1 }), launchBrowser(t)]);

async function journey(t, path) {
  const { page, complaints } = await watchedPage(browser);
  page.setDefaultTimeout(90_000);
  await page.goto(`${server.url}/console${path}`);
  const link = (name) => page.locator('main').getByRole('link', { name, exact: true }).first();
  return {
    page,
    complaints,
    link,
    async follow(name) {
      await link(name).click();
      await page.waitForLoadState();
    },
    press: (name) => page.getByRole('button', { name, exact: true }).press('Enter'),
    shown: () => page.locator('main').innerText(),
    isSound: async (name) => t.same(await flawsOf(page), [], `${name} has no flaw`),
  };
}

await t.test('run a collection and open a failed step', async (t) => {
  await server.simulators.create({ id: 'default__broken', type: 'reg', config: { forceError: 'XDSRegistryBusy' } });
  const { page, complaints, link, follow, press, shown, isSound } = await journey(t, '/conformance');
  await follow('On-Demand Documents');
  await page.getByLabel('Site', { exact: true }).selectOption('default__broken');
  await isSound('the chooser');
  await press('Run all');
  // The page is not loaded again: the script brings the results, and then the buttons of a run that has ended.
  await link('Choose tests').waitFor();
  t.match(await shown(), /Against default__broken[^]*2 failed/);
  await isSound('a run');

  await follow('Open the failed step');
  t.match(await shown(), /Goal[^]*XDSRegistryBusy[^]*Status\s+Expected\s+Success\s+Found\s+Failure/);
  await isSound("a step's checks");
  await follow('Messages');
  t.match(await shown(), /Request[^]*SubmitObjectsRequest[^]*Response[^]*XDSRegistryBusy/);
  await isSound("a step's messages");
  await follow('Inspector');
  t.match(await shown(), /Submission ?set/i);
  await isSound("a step's objects");
  await page.locator('.trail a').last().click();
  await link('Documentation').waitFor();
  await isSound('a test');
  await follow('Runs');
  await isSound('the list of runs');
  await follow('Kits');
  await press('Reindex the kits');
  await page.getByText('Reindexed.').waitFor();
  await isSound('the kits');
  t.same(complaints, []);
});

await t.test('run a short load test and open its report', async (t) => {
  const { page, complaints, link, follow, press, shown, isSound } = await journey(t, '/load');
  await page.getByLabel('Site').selectOption('default__rr');
  await page.getByLabel('Rate').fill('10');
  await page.getByLabel('Duration').fill('3m');
  await page.locator('summary').click();
  await page.getByLabel('Patients', { exact: true }).fill('2');
  await isSound('the form');
  const earlier = { site: 'default__rr', scenario: 'register', rate: '10', duration: '1s', patients: '2' };
  t.match((await runToEnd(server, '/load', earlier)).text, 'Passed');

  await press('Start the run');
  await page.locator('.plot polyline').first().waitFor({ state: 'attached' });
  t.match(await shown(), /Sending: \d+ s of 3 min[^]*Throughput now/);
  await isSound('a live run');
  await press('Stop');
  await link('PDF').waitFor();
  t.equal(runJson(server.cache, 'load', 2, 'report.json').interrupted, true, 'a stopped run has its report');

  await follow('Runs');
  await isSound('the list of runs');
  await link(/^Run 1: /).click();
  await link('PDF').waitFor();
  t.match(await shown(), /Passed\s+All 10 requests succeeded[^]*Latency by percentile/);
  await isSound('a report');
  const [download] = await Promise.all([page.waitForEvent('download'), link('PDF').click()]);
  t.equal(download.suggestedFilename(), 'load-1-report.pdf');
  await follow('Runs');
  await press('Compare the two');
  await page.getByText('held against Run 1').waitFor();
  await isSound('a comparison');
  t.same(complaints, []);
});
