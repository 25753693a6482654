// The benchmark's results as text.
import { table } from '../apps/cli/output.ts';
import { showCount } from '../core/load/quantities.ts';
import type { Report } from '../core/load/report/model.ts';
import { guardsOf, type Result } from './measure.ts';
import { rateOf, ratioOf, type Turn } from './sides.ts';

const whole = (value: number): string => showCount(Math.round(value));

export function rateTable(results: [Result, Report][], isGuarded: boolean): string[] {
  const hasOutside = results.some(([{ turns }]) => turns.outside);
  const rows = results.map(([result, { latencyMs }]) => {
    const { ours, ceiling, outside } = result.turns;
    const ratios = ours.map((turn, round) => ratioOf([turn], ceiling.slice(round)));
    return [
      result.workload.name,
      whole(rateOf(ours)),
      whole(rateOf(ceiling)),
      ratioOf(ours, ceiling).toFixed(3),
      `${Math.min(...ratios).toFixed(3)}–${Math.max(...ratios).toFixed(3)}`,
      latencyMs.p50.toFixed(1),
      latencyMs.p99.toFixed(1),
      ...(isGuarded ? [verdictOf(guardsOf(result)[0])] : []),
      ...(hasOutside ? (outside ? [whole(rateOf(outside)), ratioOf(ours, outside).toFixed(2)] : ['', '']) : []),
    ];
  });
  const header = ['WORK', 'REQUESTS/S', 'CEILING/S', 'RATIO', 'ALL ROUNDS', 'P50 MS', 'P99 MS'];
  return table([
    [...header, ...(isGuarded ? ['GUARD'] : []), ...(hasOutside ? ['OUTSIDE/S', 'TIMES OUTSIDE'] : [])],
    ...rows,
  ]);
}

const verdictOf = ([ratio, guard]: [number, number] = [0, 0]): string =>
  guard ? `${guard} ${ratio >= guard ? 'held' : 'BROKEN'}` : '';

/** What each request costs the server, and what other settings keep of its rate. */
export function costTable(results: Result[], isGuarded: boolean): string[] {
  const sum = (turns: Turn[], part: (turn: Turn) => number): number =>
    turns.reduce((total, turn) => total + part(turn), 0);
  const rows = results.map((result) => {
    const { ours, logged, deno } = result.turns;
    const [all, front, answered] = [
      sum(ours, ({ cpu }) => cpu.all),
      sum(ours, ({ cpu }) => cpu.front),
      sum(ours, (turn) => turn.answered),
    ];
    return [
      result.workload.name,
      ...(front > 0
        ? [
            whole((all * 1000) / answered),
            whole((front * 1000) / answered),
            `${Math.round((100 * front) / all)}%`,
            (all / front).toFixed(1),
          ]
        : ['', '', '', '']),
      logged ? ratioOf(logged, ours).toFixed(2) : '',
      ...(isGuarded ? [verdictOf(guardsOf(result)[1])] : []),
      deno ? ratioOf(deno, ours).toFixed(2) : '',
    ];
  });
  const hasDeno = results.some(({ turns }) => turns.deno);
  return table([
    [
      'WORK',
      'CPU µS',
      'FRONT µS',
      'FRONT',
      'CORES',
      'WITH EVENTLOG ALL',
      ...(isGuarded ? ['GUARD'] : []),
      hasDeno ? 'ON DENO' : '',
    ],
    ...rows,
  ]);
}

/** Provide and Retrieve beside what limits them. `diskRate` is in documents a second. */
export function limitLines(results: Result[], diskRate: number | undefined): string[] {
  const { register, provide, retrieve } = Object.fromEntries(results.map(({ operation, turns }) => [operation, turns]));
  const lines: string[] = [];
  if (provide && diskRate)
    lines.push(
      `Provide makes ${(rateOf(provide.ours) / diskRate).toFixed(2)} of the ${whole(diskRate)} synced writes of its document that the disk takes a second.`,
    );
  if (provide && register)
    lines.push(
      `Provide makes ${(ratioOf(provide.ours, provide.ceiling) / ratioOf(register.ours, register.ceiling)).toFixed(2)} of Register's rate.`,
    );
  if (retrieve?.memory)
    lines.push(
      `Retrieve makes ${ratioOf(retrieve.ours, retrieve.memory).toFixed(2)} of the ${whole(rateOf(retrieve.memory))} a second of Hono sending the same bytes from memory.`,
    );
  return lines;
}
