// `npm run bench:scale`: large messages, a large registry, the start and memory. docs/performance.md has the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Command, Option } from 'commander';
import { wholeNumber } from '../../apps/cli/options.ts';
import { print, table } from '../../apps/cli/output.ts';
import { showCount } from '../../core/load/quantities.ts';
import { generate, type Requests } from '../generator.ts';
import { privateMegabytes, residentMegabytes, type ServerProcess, startProcess, using } from '../processes.ts';
import { submissions } from '../requests.ts';
import { median, rateOf, ratioOf, type Side, sideOf, takeTurn, type Turn } from '../sides.ts';
import { fill, queriesOf, registering, serve } from './registry.ts';
import { measureSizes } from './sizes.ts';

const PARTS = ['sizes', 'start', 'entries'];
const FEW = 10_000;
const ROUNDS = 7;
const ROUND_SECONDS = 0.5;
/** Ten times the size in twice the tenfold time: what is quadratic takes a hundred times. */
const SIZE_GUARD = 20;

const flags = new Command('npm run bench:scale --')
  .addOption(new Option('--only <parts...>', 'which to run').choices(PARTS).default(PARTS))
  .option('--entries <number>', 'in the large registry; a multiple of 10', wholeNumber(FEW, 1e9), 1_000_000)
  .option('--keep <folder>', 'keep the large registry here, and use it again')
  .option('--deno <program>', 'run the servers under this Deno')
  .option('--guard', 'fail when time grows faster than size')
  .parse()
  .opts<{ only: string[]; entries: number; keep?: string; deno?: string; guard?: boolean }>();

const scratch = mkdtempSync(join(tmpdir(), 'xdskit-bench-'));
const small = { cache: join(scratch, 'few'), entries: FEW };
const large = { cache: join(flags.keep ?? scratch, `entries-${flags.entries}`), entries: flags.entries };
const rows: string[][] = [];
const report = (what: string, base: number, other: number, ratio = other / base): void =>
  void rows.push([what, showCount(Math.round(base)), showCount(Math.round(other)), ratio.toFixed(2)]);

async function sizes(): Promise<void> {
  const { submission, patient } = await using(serve(join(scratch, 'sizes'), flags.deno), ({ url }) =>
    measureSizes(url),
  );
  report('Register of 100 and of 1,000 entries, ms', ...submission);
  report('FindDocuments of 1,000 and of 10,000 entries, ms', ...patient);
  const passed = [submission, patient].filter(([few, many]) => many / few <= SIZE_GUARD).length;
  if (flags.guard) print(`guards: ${passed} passed, ${2 - passed} failed`);
  if (flags.guard && passed < 2) process.exitCode = 1;
}

/** From the spawn to the first right answer, in ms. */
function startTime(start: () => Promise<ServerProcess>, requestsTo: (url: string) => Requests): Promise<number> {
  const began = performance.now();
  return using(start(), async ({ url }) => {
    await generate(requestsTo(url), { connections: 1, first: 0, count: 1, seconds: 60 });
    return performance.now() - began;
  });
}

async function start(caches: (typeof small)[]): Promise<void> {
  const register = await submissions('http://127.0.0.1/', 'rb');
  for (const { cache, entries } of caches) {
    const pairs: [number, number][] = [];
    while (pairs.length < ROUNDS)
      pairs.push([
        await startTime(
          () => startProcess('bench/ceiling-server', [], flags.deno),
          (url) => ({ ...register, url }),
        ),
        await startTime(
          () => serve(cache, flags.deno),
          (url) => queriesOf(url, entries),
        ),
      ]);
    const [ceiling, ours] = [median(pairs.map(([ms]) => ms)), median(pairs.map(([, ms]) => ms))];
    report(`Start of the ceiling and of ${showCount(entries)} entries, ms`, ceiling, ours);
    await using(serve(cache, flags.deno), async ({ pid }) => {
      await delay(2000);
      print(
        `Idle with two workers and ${showCount(entries)} entries: ${Math.round(residentMegabytes(pid))} MB resident, ${Math.round(privateMegabytes(pid))} MB of it private.`,
      );
    });
  }
}

async function compare(what: string, few: Side, many: Side, warmup: (side: Side) => Promise<unknown>): Promise<void> {
  const [base, other]: [Turn[], Turn[]] = [[], []];
  for (const side of [few, many]) await warmup(side);
  while (base.length < ROUNDS) {
    base.push(await takeTurn(few, ROUND_SECONDS));
    other.push(await takeTurn(many, ROUND_SECONDS));
  }
  report(
    `${what} with ${showCount(FEW)} and with ${showCount(flags.entries)} entries, a second`,
    rateOf(base),
    rateOf(other),
    ratioOf(other, base),
  );
}

async function entries(few: ServerProcess, many: ServerProcess): Promise<void> {
  await compare('FindDocuments', sideOf(queriesOf(few.url, FEW)), sideOf(queriesOf(many.url, flags.entries)), (side) =>
    takeTurn(side, 10),
  );
  const [intoFew, intoMany] = [await registering(few.url), await registering(many.url)];
  const first = intoFew.sent.count;
  await compare('Register', intoFew, intoMany, (side) => takeTurn(side, 2));
  print(`Measuring Register took the small registry to ${showCount(FEW + intoFew.sent.count - first)} entries.`);
  report('Private memory after both, MB', privateMegabytes(few.pid), privateMegabytes(many.pid));
}

try {
  if (flags.only.includes('sizes')) await sizes();
  const caches = flags.only.includes('entries') ? [small, large] : flags.only.includes('start') ? [small] : [];
  for (const { cache, entries: count } of caches)
    print(
      `${showCount(count)} entries take ${((await fill(cache, count)) / count / 1000).toFixed(1)} kB of disk each, with their SubmissionSets and Associations.`,
    );
  if (flags.only.includes('start')) await start(caches);
  if (flags.only.includes('entries'))
    await using(serve(small.cache, flags.deno), (few) =>
      using(serve(large.cache, flags.deno), (many) => entries(few, many)),
    );
  print('', ...table([['WORK', 'FIRST', 'SECOND', 'RATIO'], ...rows]));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
