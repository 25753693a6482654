// One workload on every side.
import type { Operation } from '../core/load/scenario.ts';
import { outsideSide } from './outside.ts';
import type { ServerProcess } from './processes.ts';
import { constantRetrievals, submissions } from './requests.ts';
import { ratioOf, type Side, sideOf, takeTurn, type Turn } from './sides.ts';
import { configure, createSimulator } from './simulator.ts';
import { countEntries, feedPatients, type Workload, WORKLOADS } from './workloads.ts';

export interface Setup {
  ceiling: ServerProcess;
  server: ServerProcess;
  /** The same server under Deno. */
  deno: ServerProcess | undefined;
  against: { url: string; warmup: number } | undefined;
  eventLog: 'errors' | 'all';
  seconds: number;
  rounds: number;
  warmup: number;
  /** Whether a ratio that is below its guard is measured for longer. */
  isGuarded: boolean;
}

/** `logged` is `ours` with eventLog: all, and `memory` is Hono sending the same document from memory. */
export type SideName = 'ceiling' | 'ours' | 'logged' | 'memory' | 'deno' | 'outside';

export interface Result {
  operation: Operation;
  workload: Workload;
  url: string;
  /** One for each round. The ceiling's rate is the mean of its turns before and after. */
  turns: Partial<Record<SideName, Turn[]>> & Record<'ceiling' | 'ours', Turn[]>;
  /** Requests that were answered, with the warm-up's. */
  answered: number;
}

/** Its sides for both settings of the event log, and the check that all that was acknowledged is there. */
async function prepare(
  operation: Operation,
  { url, pid }: ServerProcess,
  eventLog: Setup['eventLog'],
): Promise<[Side, Side, () => Promise<void>]> {
  const workload = WORKLOADS[operation];
  const simulator = await createSimulator(url, operation, { eventLog });
  await feedPatients(simulator);
  const side = sideOf(await workload.prepare(simulator), pid);
  const withLog = (setting: Setup['eventLog']): Side => ({
    ...side,
    before: () => configure(url, simulator, { eventLog: setting }),
  });
  const check = async (): Promise<void> => {
    const stored = workload.writes ? await countEntries(simulator) : side.sent.count;
    if (stored !== side.sent.count)
      throw new Error(
        `${workload.name}: ${side.sent.count} submissions were acknowledged, but ${stored} entries were found.`,
      );
  };
  return [withLog(eventLog), withLog('all'), check];
}

/** Each guarded ratio, with its guard. */
export function guardsOf({
  workload,
  turns: { ours, ceiling, logged },
}: Pick<Result, 'workload' | 'turns'>): [ratio: number, guard: number][] {
  return [
    [ratioOf(ours, ceiling), workload.guard],
    ...(logged ? [[ratioOf(logged, ours), workload.loggedGuard] as [number, number]] : []),
  ];
}

export async function measure(operation: Operation, setup: Setup): Promise<Result> {
  const { seconds, rounds, against } = setup;
  const workload = WORKLOADS[operation];
  console.error(`${workload.name}: preparing and warming up…`);
  const ceiling = sideOf(await submissions(setup.ceiling.url, 'rb'));
  const [ours, logged, check] = await prepare(operation, setup.server, setup.eventLog);
  const [deno, , checkDeno] = setup.deno ? await prepare(operation, setup.deno, setup.eventLog) : [];
  const sides = Object.entries({
    ours,
    logged: setup.eventLog === 'errors' && logged,
    memory: operation === 'retrieve' && sideOf(constantRetrievals(`${setup.ceiling.url}/document`)),
    deno,
    outside: against && (await outsideSide(against.url, operation)),
  }).filter((entry): entry is [SideName, Side] => Boolean(entry[1]));
  for (const [name, side] of sides)
    await takeTurn(
      side,
      name === 'outside'
        ? (against?.warmup ?? 0)
        : name === 'ours' || name === 'deno'
          ? setup.warmup
          : setup.warmup / 4,
    );

  const turns: Result['turns'] = { ceiling: [], ours: [] };
  // A guard lies within the noise of a few rounds, so a miss is measured for longer. No round is dropped.
  const isMissed = (): boolean =>
    setup.isGuarded && guardsOf({ workload, turns }).some(([ratio, guard]) => ratio < guard);
  for (let before = await takeTurn(ceiling, seconds / 2); turns.ours.length < (isMissed() ? 3 * rounds : rounds);) {
    for (const [name, side] of turns.ours.length % 2 ? sides.toReversed() : sides)
      (turns[name] ??= []).push(await takeTurn(side, seconds));
    const after = await takeTurn(ceiling, seconds / 2);
    turns.ceiling.push({ ...after, perSecond: (before.perSecond + after.perSecond) / 2 });
    before = after;
    const rates = Object.entries(turns).map(([name, all]) => `${name} ${Math.round(all.at(-1)?.perSecond ?? 0)}/s`);
    console.error(`  round ${turns.ours.length}: ${rates.join(', ')}`);
  }
  await check();
  await checkDeno?.();
  return { operation, workload, url: ours.requests.url, turns, answered: ours.sent.count };
}
