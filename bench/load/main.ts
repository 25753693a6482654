// `npm run bench:load`: the load tester's own speed beside wrk's, and its memory. docs/performance.md has the method.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { Command } from 'commander';
import { wholeNumber } from '../../apps/cli/options.ts';
import { print, printError, table } from '../../apps/cli/output.ts';
import { messageOf } from '../../core/base/errors.ts';
import { writeSite } from '../../core/cache/site-file.ts';
import { showCount } from '../../core/load/quantities.ts';
import { readReport } from '../../core/load/report/compare.ts';
import type { Report } from '../../core/load/report/model.ts';
import { privateMegabytes, spawnProgram, startProcess } from '../processes.ts';
import { submissions } from '../requests.ts';
import { CONNECTIONS } from '../sides.ts';

const GUARD = 0.3;
const SOAK_RATE = 5000;
const MINUTE_MS = 60_000;

const flags = new Command('npm run bench:load --')
  .option('--seconds <number>', 'the length of one measurement', wholeNumber(1, 600), 5)
  .option('--rounds <number>', 'measurements; the median is reported', wholeNumber(1, 99), 3)
  .option(
    '--soak <minutes>',
    `instead, send ${SOAK_RATE} a second for so long, and show the memory`,
    wholeNumber(1, 600),
  )
  .option('--against <url>', 'a server of your own that answers any Register with Success')
  .option('--deno <program>', 'run the load tester under this Deno')
  .option('--guard', 'fail when the ratio is below its guard')
  .parse()
  .opts<{ seconds: number; rounds: number; soak?: number; against?: string; deno?: string; guard?: boolean }>();

const scratch = mkdtempSync(join(tmpdir(), 'xdskit-bench-'));
const server = flags.against ? undefined : await startProcess('bench/ceiling-server', [], undefined);
const url = flags.against ?? `${server?.url}/`;

async function loadRun(args: string[], watch?: (pid: number | undefined) => void): Promise<Report> {
  const site = join(scratch, 'site.xml');
  // The query endpoint makes the generator keep its receipts. Nothing is stored there, so the read-back gives up.
  const transactions = (watch ? ['r.b', 'sq.b'] : ['r.b']).map((name) => ({ name, url }));
  writeFileSync(site, writeSite({ name: 'constant', transactions, repositories: [] }));
  const common = ['--cache', scratch, '--site', site, '--scenario', 'register', '--workers', '1', '--out', scratch];
  const child = spawnProgram('apps/cli/main', ['load', 'run', ...common, ...args], flags.deno);
  watch?.(child.pid);
  const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
  if (!output.includes('Report: ')) throw new Error(`The load test did not finish.\n${output}`);
  const report = readReport(scratch);
  if (report.failed > 0) throw new Error(`Requests failed.\n${output}`);
  return report;
}

/** wrk repeats one request of the same size, and reads only the HTTP status. */
async function wrkRate(): Promise<number> {
  const { body, contentType } = await submissions(url, 'rb');
  const script = join(scratch, 'register.lua');
  writeFileSync(
    script,
    `wrk.method = "POST"\nwrk.headers["Content-Type"] = [==[${contentType}]==]\nwrk.body = [==[${body.toString()}]==]\n`,
  );
  const { stdout } = await promisify(execFile)('wrk', [
    '-t1',
    `-c${CONNECTIONS}`,
    `-d${flags.seconds}s`,
    '-s',
    script,
    url,
  ]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`wrk met errors.\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
}

async function compareWithWrk(): Promise<void> {
  await wrkRate();
  const rounds: { ours: number; wrk: number }[] = [];
  for (let before = await wrkRate(); rounds.length < flags.rounds;) {
    // As many as wrk made are scheduled. What cannot be sent is dropped, and the throughput is what could.
    const pace = ['--rate', String(Math.round(before)), '--connections', String(CONNECTIONS), '--max-wait', '100ms'];
    const { throughput } = await loadRun([...pace, '--warmup', '2s', '--duration', `${flags.seconds}s`]);
    const after = await wrkRate();
    rounds.push({ ours: throughput, wrk: (before + after) / 2 });
    before = after;
  }
  const ratios = rounds.map(({ ours, wrk }) => ours / wrk);
  const median = ratios.toSorted((a, b) => a - b)[(ratios.length - 1) >> 1] ?? 0;
  const rows = rounds.map(({ ours, wrk }) => [showCount(ours), showCount(wrk), (ours / wrk).toFixed(2)]);
  print('', ...table([['LOAD RUN/S', 'WRK/S', 'RATIO'], ...rows]), '', `The median ratio is ${median.toFixed(2)}.`);
  if (!flags.guard) return;
  print(`The guard is ${GUARD}.`, median >= GUARD ? 'guards: 1 passed, 0 failed' : 'guards: 0 passed, 1 failed');
  if (median < GUARD) process.exitCode = 1;
}

async function soak(minutes: number): Promise<void> {
  const peaks = Array.from({ length: minutes }, () => 0);
  const start = performance.now();
  const { succeeded } = await loadRun(['--rate', String(SOAK_RATE), '--duration', `${minutes}m`], (pid) => {
    const sample = (): void => {
      const minute = Math.floor((performance.now() - start) / MINUTE_MS);
      if (minute < minutes) peaks[minute] = Math.max(peaks[minute] ?? 0, privateMegabytes(pid));
    };
    setInterval(sample, 500).unref();
  });
  const rows = peaks.map((peak, index) => [String(index + 1), peak.toFixed(0), (peak / (peaks[0] ?? NaN)).toFixed(2)]);
  print(
    '',
    ...table([['MINUTE', 'PEAK MB', 'OF THE FIRST'], ...rows]),
    '',
    `${showCount(succeeded)} requests succeeded.`,
  );
}

try {
  await (flags.soak ? soak(flags.soak) : compareWithWrk());
} catch (error) {
  printError(messageOf(error));
  process.exitCode = 1;
} finally {
  await server?.stop();
  rmSync(scratch, { recursive: true, force: true });
}
