// `npm run bench:console`: how fast the console's lists open on a full server, beside a nearly empty one.
// docs/performance.md has the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { wholeNumber } from '../../apps/cli/options.ts';
import { print, table } from '../../apps/cli/output.ts';
import { type ServerProcess, startProcess } from '../processes.ts';
import { fillCache } from './fill.ts';

/** Reading every event or describing every simulator costs many times more. */
const GUARD = 2;
const WARM_UP_REQUESTS = 10;

const SIZES = [
  { simulators: 100, events: 100 },
  { simulators: 1000, events: 100_000 },
];

const EVENTS = '/events?simulator=default__rr';

/** Each with what a page of it must hold. */
const PAGES: [name: string, path: string, expected: RegExp][] = [
  ['Start', '', /default__sim1/],
  ['Simulators', '/simulators', /1 to 25 of/],
  ['Simulators, page 4', '/simulators?page=4', /76 to 100 of/],
  ['Event log', EVENTS, /rel="next"/],
  ['Event log, oldest page', `${EVENTS}&before=51`, /default__rr\/1"/],
  ['Event log, failures', `${EVENTS}&outcome=Failure`, /Failure<\/span>/],
  ['One event', '/events/default__rr/50', /AdhocQueryRequest/],
];

const flags = new Command('npm run bench:console --')
  .option('--requests <number>', 'for each page and server; the median is reported', wholeNumber(1, 10_000), 101)
  .option('--guard', 'fail when a ratio is above its guard')
  .parse()
  .opts<{ requests: number; guard?: boolean }>();

async function timeOf(url: string, expected: RegExp): Promise<number> {
  const began = performance.now();
  const response = await fetch(url);
  const page = await response.text();
  const ms = performance.now() - began;
  if (!response.ok || !expected.test(page)) throw new Error(`${url} is not the page that it should be.`);
  return ms;
}

const medianOf = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

const scratch = mkdtempSync(join(tmpdir(), 'xdskit-bench-'));
const servers: ServerProcess[] = [];
try {
  for (const { simulators, events } of SIZES) {
    print(`Filling a cache with ${simulators} simulators and ${events} events…`);
    const cache = join(scratch, String(events));
    await fillCache(cache, simulators, events);
    const serve = ['serve', '--cache', cache, '--port', '0', '--hl7-port', '0', '--workers', '1'];
    servers.push(await startProcess('apps/cli/main', serve, undefined));
  }
  const rows: string[][] = [];
  let failed = 0;
  for (const [name, path, expected] of PAGES) {
    const times = servers.map((): number[] => []);
    // By turns, so that whatever else the machine does slows both.
    for (let count = 0; count < WARM_UP_REQUESTS + flags.requests; count++)
      for (const [index, { url }] of servers.entries())
        times[index]?.push(await timeOf(`${url}/console${path}`, expected));
    const [small = 0, large = 0] = times.map((all) => medianOf(all.slice(WARM_UP_REQUESTS)));
    if (large / small > GUARD) failed++;
    rows.push([name, small.toFixed(1), large.toFixed(1), (large / small).toFixed(2)]);
  }
  print('', ...table([['PAGE', 'SMALL, MS', 'FULL, MS', 'RATIO'], ...rows]));
  if (flags.guard) print(`The guard is ${GUARD}.`, `guards: ${PAGES.length - failed} passed, ${failed} failed`);
  if (flags.guard && failed > 0) process.exitCode = 1;
} finally {
  await Promise.all(servers.map((server) => server.stop()));
  rmSync(scratch, { recursive: true, force: true });
}
