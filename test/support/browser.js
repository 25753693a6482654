// Debian's Chromium, for the interop tests.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { ROOT } from './processes.js';

const fromCi = createRequire(`${ROOT}.ci/`);
const AXE = readFileSync(fromCi.resolve('axe-core/axe.min.js'), 'utf8');

export async function launchBrowser(t) {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  if (!executablePath) throw new Error('chromium is not on the PATH. .ci/run installs it.');
  const browser = await fromCi('playwright-core').chromium.launch({ executablePath });
  t.teardown(() => browser.close());
  return browser;
}

/** A page, with all that it writes to its console, throws, or asks of another host. */
export async function watchedPage(browser, options) {
  const context = await browser.newContext(options);
  const complaints = [];
  context.on('console', (message) => complaints.push(message.text()));
  context.on('weberror', (error) => complaints.push(error.error().message));
  context.on('request', (request) => {
    if (/^https?:\/\/(?!127\.0\.0\.1[:/])/.test(request.url())) complaints.push(`loads ${request.url()}`);
  });
  return { page: await context.newPage(), complaints };
}

/** What is wrong with the page on show: a sideways scroll at 390 or 1280 pixels, and axe-core's serious violations. */
export async function flawsOf(page) {
  const flaws = [];
  await page.evaluate(AXE);
  for (const [width, colorScheme] of [
    [390, 'dark'],
    [1280, 'light'],
  ]) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const overflow = await page.evaluate('document.documentElement.scrollWidth - innerWidth');
    if (overflow > 0) flaws.push(`at ${width}: ${overflow} pixels too wide`);
    const { violations } = await page.evaluate(
      'axe.run({ resultTypes: ["violations"], iframes: false, preload: false })',
    );
    for (const { id, impact, nodes } of violations)
      if (['serious', 'critical'].includes(impact)) flaws.push(`at ${width}: ${id} in ${nodes[0].html.slice(0, 200)}`);
  }
  return flaws;
}
