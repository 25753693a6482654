// `npm run bench:memory`: the server's memory with a large document, and under overload. It needs Linux's /proc and taskset.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { wholeNumber } from '../../apps/cli/options.ts';
import { print, table } from '../../apps/cli/output.ts';
import { showCount, showRate } from '../../core/load/quantities.ts';
import { residentMegabytes, using } from '../processes.ts';
import { serve } from '../scale/registry.ts';
import { median } from '../sides.ts';
import { measureDocument } from './document.ts';
import { measureOverload, type OverloadOptions } from './overload.ts';

const PARTS = ['document', 'overload'];
const MAX_ADDED_MEGABYTES = 150;
/** Of the second half's peak to the first's. */
const MAX_GROWTH = 1.15;
const MAX_DROPPED = 0.1;
/** With less, the capacity was measured too low. */
const MIN_EXCESS = 1.7;
/** Of the rate afterwards, with a store of some GB, to a fresh server's. */
const MIN_RECOVERY = 0.7;

const flags = new Command('npm run bench:memory --')
  .addOption(new Option('--only <parts...>', 'which to run').choices(PARTS).default(PARTS))
  .option('--megabytes <number>', 'of the large document', wholeNumber(1, 16_000), 1024)
  .option('--seconds <number>', 'of the overload', wholeNumber(10, 86_400), 600)
  .option('--rate <number>', 'of the overload (default: twice the measured capacity)', wholeNumber(1, 1_000_000))
  .option('--deno <program>', 'run the server under this Deno')
  .option('--guard', 'fail when a guard does not hold')
  .parse()
  .opts<{ only: string[]; megabytes: number; guard?: boolean } & OverloadOptions>();

/** Each resolves to its guards, by what they ask for. */
type Part = (folder: string) => Promise<Record<string, boolean>>;

const document: Part = async (folder) => {
  const rises = await using(serve(join(folder, 'cache'), flags.deno), (server) =>
    measureDocument(server, flags.megabytes, folder),
  );
  const rows = rises.map(([way, added]) => [way, showCount(Math.round(added))]);
  print(...table([[`A DOCUMENT OF ${showCount(flags.megabytes)} MB`, 'MB ADDED'], ...rows]));
  return Object.fromEntries(
    rises.map(([way, added]) => [`${way} adds under ${MAX_ADDED_MEGABYTES} MB`, added < MAX_ADDED_MEGABYTES]),
  );
};

const overload: Part = async (folder) => {
  const { before, during, after, memory, health } = await measureOverload(folder, flags);
  const recoveries = after.map(({ used, fresh }) => used.throughput / fresh.throughput);
  const growth = Math.max(...memory.slice(5)) / Math.max(...memory.slice(0, 5));
  const rows = Object.entries({ before, during }).map(([name, report]) => [
    name,
    showRate(report.throughput),
    ...[report.scheduled, report.succeeded, report.failed, report.dropped].map(showCount),
    ...[report.latencyMs.p99, report.latencyMs.max].map((ms) => showCount(Math.round(ms))),
    ...[report.readBack.checked, report.readBack.missing + report.readBack.altered].map(showCount),
  ]);
  const heads = [
    'LOAD',
    'SUCCEEDING',
    'SCHEDULED',
    'SUCCEEDED',
    'FAILED',
    'DROPPED',
    'P99 MS',
    'MAX MS',
    'READ BACK',
    'LOST',
  ];
  print(
    ...table([heads, ...rows]),
    `Failures during the overload:${during.errors.map(({ operation, count, message }) => `\n  ${showCount(count)} ${operation}: ${message}`).join('')}`,
    `Most private memory in each tenth, MB: ${memory.map(Math.round).join(', ')}. Second half to first: ${growth.toFixed(2)}.`,
    `/health, ms: median ${median(health)}, longest ${Math.max(...health)}, of ${health.length} calls.`,
    `Its rate afterwards to a fresh server's: ${recoveries.map((ratio) => ratio.toFixed(2)).join(', ')}. Median: ${median(recoveries).toFixed(2)}.`,
  );
  const { missing, altered, unchecked } = during.readBack;
  return {
    'The generator sends its load': during.dropped <= during.scheduled * MAX_DROPPED,
    'The load is far more than succeeds': during.scheduled >= during.succeeded * MIN_EXCESS,
    'Each failure says that the server is busy': during.errors.every(({ message }) =>
      message.startsWith('The server is busy'),
    ),
    'Memory is flat': growth <= MAX_GROWTH,
    '/health answers': !health.includes(Infinity),
    'All that was acknowledged is read back': missing + altered + unchecked === 0,
    'The server recovers': after.every(({ used }) => used.failed === 0) && median(recoveries) >= MIN_RECOVERY,
  };
};

if (residentMegabytes(process.pid) === 0) throw new Error('This benchmark reads memory from /proc, which is not here.');
const guards: [string, boolean][] = [];
for (const [name, part] of Object.entries({ document, overload })) {
  if (!flags.only.includes(name)) continue;
  const folder = mkdtempSync(join(tmpdir(), 'xdskit-bench-'));
  try {
    guards.push(...Object.entries(await part(folder)));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
const failed = guards.flatMap(([name, holds]) => (holds ? [] : `Does not hold: ${name}.`));
if (failed.length > 0) print(...failed);
if (flags.guard) print(`guards: ${guards.length - failed.length} passed, ${failed.length} failed`);
if (flags.guard && failed.length > 0) process.exitCode = 1;
