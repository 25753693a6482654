// `npm run bench`. docs/performance.md has the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { wholeNumber } from '../apps/cli/options.ts';
import { print, printError } from '../apps/cli/output.ts';
import { writeReport } from '../apps/reports/write.ts';
import { messageOf } from '../core/base/errors.ts';
import type { Report } from '../core/load/report/model.ts';
import { OPERATION_NAMES } from '../core/load/scenario.ts';
import { syncedWriteRate } from './disk.ts';
import { guardsOf, measure, type Result, type Setup } from './measure.ts';
import { PARSER_GUARD, parserSpeedUp } from './parser.ts';
import { type ServerProcess, startProcess } from './processes.ts';
import { reportOf } from './report.ts';
import { submissions } from './requests.ts';
import { CONNECTIONS, sideOf, takeTurn } from './sides.ts';
import { createSimulator } from './simulator.ts';
import { costTable, limitLines, rateTable } from './tables.ts';
import { installValidator, measureValidator, VALIDATOR_GUARD, type ValidatorCost } from './validator.ts';
import { WORKLOADS } from './workloads.ts';

interface Flags {
  only: string[];
  seconds: number;
  rounds: number;
  eventLog: Setup['eventLog'];
  dir: string;
  out: string;
  warmup: number;
  against?: string;
  againstWarmup: number;
  deno?: string;
  besideDeno?: string;
  guard?: boolean;
}

const CHOICES = [...Object.keys(WORKLOADS), 'validator'];

function seconds(given: string): number {
  if (Number(given) >= 0.1 && Number(given) <= 600) return Number(given);
  throw new InvalidArgumentError('It must be a number from 0.1 to 600.');
}

const flags = new Command('npm run bench --')
  .addOption(new Option('--only <workloads...>', 'which to run').choices(CHOICES).default(CHOICES))
  .option('--seconds <number>', 'the length of one measurement', seconds, 1)
  .option('--warmup <seconds>', 'load before the first round', wholeNumber(1, 600), 10)
  .option('--rounds <number>', 'measurements of each workload; the median is reported', wholeNumber(1, 99), 7)
  .addOption(
    new Option('--event-log <setting>', "the simulators' eventLog").choices(['errors', 'all']).default('errors'),
  )
  .option('--dir <folder>', 'where the scratch cache goes; choose a real disk', tmpdir())
  .option('--out <folder>', 'where the reports go, in a folder for each workload', 'bench-reports')
  .option('--deno <program>', 'run the server and the ceiling under this Deno')
  .option('--beside-deno <program>', 'also run the server under this Deno, by turns')
  .option('--against <url>', 'also send Register and FindDocuments to this outside server, by turns')
  .option('--against-warmup <seconds>', 'load on the outside server before its first round', wholeNumber(1, 600), 60)
  .option('--guard', 'fail when a ratio is below its guard')
  .parse()
  .opts<Flags>();

function printResults(
  results: [Result, Report][],
  diskRate: number | undefined,
  speedUp: number,
  cost: ValidatorCost | undefined,
): void {
  const whole = (value: number): string => Math.round(value).toLocaleString('en-US');
  const [measured, isGuarded] = [results.map(([result]) => result), flags.guard ?? false];
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'unknown'}, ${flags.deno ? 'Deno' : `Node ${process.versions.node}`}`;
  if (results.length > 0) print('', ...rateTable(results, isGuarded), '', ...costTable(measured, isGuarded));
  print(
    '',
    `${CONNECTIONS} connections, eventLog: ${flags.eventLog}, every reply checked. ${machine}.`,
    ...limitLines(measured, diskRate),
    `The XML scanner is ${speedUp.toFixed(1)} times as fast as saxes${isGuarded ? ` (guard: ${PARSER_GUARD})` : ''}.`,
  );
  if (cost) {
    const { ratio, ratios } = cost;
    const middleHalf = [1, 3].map((quarter) => ratios[(ratios.length * quarter) >> 2]?.toFixed(3)).join('–');
    const verdict = flags.guard ? ` (guard: ${VALIDATOR_GUARD} ${ratio >= VALIDATOR_GUARD ? 'held' : 'BROKEN'})` : '';
    print(
      `With a trivial plug-in Register keeps ${ratio.toFixed(3)} of its rate${verdict}: ${whole(cost.with)}/s beside ${whole(cost.without)}/s. That is the median of ${ratios.length} pairs of rounds, half of which lie in ${middleHalf}.`,
    );
  }
  if (!isGuarded) return;
  const guards = [
    ...measured.flatMap(guardsOf),
    [speedUp, PARSER_GUARD],
    ...(cost ? [[cost.ratio, VALIDATOR_GUARD]] : []),
  ];
  const passed = guards.filter(([ratio = 0, guard = 0]) => ratio >= guard).length;
  print(`guards: ${passed} passed, ${guards.length - passed} failed`);
  if (passed < guards.length) process.exitCode = 1;
}

const scratch = mkdtempSync(join(flags.dir, 'xdskit-bench-'));
const processes: ServerProcess[] = [];
async function start(program: string, args: string[], deno: string | undefined): Promise<ServerProcess> {
  const started = await startProcess(program, args, deno);
  processes.push(started);
  return started;
}
const serve = (cache: string, deno: string | undefined): Promise<ServerProcess> =>
  start('apps/cli/main', ['serve', '--cache', join(scratch, cache), '--port', '0', '--hl7-port', '0'], deno);
// Ctrl-C reaches the servers too. The run then fails, and the scratch cache is removed below.
process.on('SIGINT', () => undefined);

try {
  installValidator(join(scratch, 'main'));
  const setup: Setup = {
    ...flags,
    ceiling: await start('bench/ceiling-server', [], flags.deno),
    server: await serve('main', flags.deno),
    deno: flags.besideDeno ? await serve('deno', flags.besideDeno) : undefined,
    against: flags.against ? { url: flags.against, warmup: flags.againstWarmup } : undefined,
    isGuarded: flags.guard ?? false,
  };
  await takeTurn(sideOf(await submissions(setup.ceiling.url, 'rb')), flags.warmup);
  const results: [Result, Report][] = [];
  let diskRate: number | undefined;
  for (const name of OPERATION_NAMES.filter((known) => flags.only.includes(known))) {
    if (name === 'provide') diskRate = syncedWriteRate(scratch, flags.seconds);
    const result = await measure(name, setup);
    results.push([result, reportOf(result, flags.seconds, flags.eventLog)]);
  }
  let cost: ValidatorCost | undefined;
  if (flags.only.includes('validator')) {
    console.error('Register with and without a trivial plug-in…');
    const { url } = setup.server;
    const lengths = { warmup: 2 * flags.warmup, seconds: 3 * flags.seconds * flags.rounds };
    cost = await measureValidator(url, await createSimulator(url, 'validator', { eventLog: flags.eventLog }), lengths);
  }
  printResults(results, diskRate, await parserSpeedUp(), cost);
  for (const [{ operation }, report] of results)
    print(`Report: ${await writeReport(join(flags.out, operation), report)}`);
} catch (error) {
  printError(messageOf(error));
  process.exitCode = 1;
} finally {
  await Promise.all(processes.map((started) => started.stop()));
  rmSync(scratch, { recursive: true, force: true });
}
