// The console's runs, without a browser.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { open } from './console.js';

const POLL_MS = 150;
const PATIENCE_MS = 90_000;

/** The first value of `look` that is not falsy. */
export async function until(look, patienceMs = PATIENCE_MS) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await delay(POLL_MS)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${look}`);
}

/** Opens a page again and again, until `isReady` takes it. */
export const pageWhen = (server, url, isReady) =>
  until(async () => {
    const page = await open(server, url);
    return isReady(page) && page;
  });

/** A run's page, once it is no longer live. */
export const ended = (server, { url }) => pageWhen(server, url, ({ html }) => !html.includes('id="live"'));

/** Posts a form that starts a run, and gives the run's page at its end. */
export async function runToEnd(server, path, fields) {
  const page = await open(server, path, fields);
  if (page.status !== 200) throw new Error(`The run was refused with ${page.status}: ${page.text}`);
  return ended(server, page);
}

export const runFile = (cache, kind, number, name = '', session = 'default') =>
  join(cache, 'xdskit/runs', session, kind, String(number), name);

export const runJson = (...place) => JSON.parse(readFileSync(runFile(...place), 'utf8'));
