// A round of the benchmark as the report that `xdskit load run` writes.
import { thisMachine } from '../core/load/crew.ts';
import { Figures } from '../core/load/figures.ts';
import { noReadBack } from '../core/load/generator/read-back.ts';
import { Recorder } from '../core/load/generator/recorder.ts';
import { showCount, showRate } from '../core/load/quantities.ts';
import { buildReport } from '../core/load/report/build.ts';
import type { Report } from '../core/load/report/model.ts';
import { DEFAULTS } from '../core/load/scenario.ts';
import { REPLY_TIMEOUT_MS } from './generator.ts';
import type { Result } from './measure.ts';
import { PATIENTS } from './requests.ts';
import { CONNECTIONS } from './sides.ts';

export function reportOf(result: Result, seconds: number, eventLog: string): Report {
  const { operation, workload, url, turns, answered } = result;
  const rounds = turns.ours.map((turn, round) => {
    const ceiling = turns.ceiling[round]?.perSecond ?? NaN;
    return { ...turn, ceiling, ratio: turn.perSecond / ceiling };
  });
  const { times, busy, startedAt, ceiling, ratio } = rounds.sort((a, b) => a.ratio - b.ratio)[
    (rounds.length - 1) >> 1
  ] as (typeof rounds)[number];
  const pace = { model: 'closed', clients: CONNECTIONS, thinkMs: 0, durationMs: seconds * 1000, warmUpMs: 0 } as const;
  const figures = new Figures(pace, [operation], [0]);
  const recorder = new Recorder({ source: 0, warmUpMs: 0, busy: () => busy, emit: (slice) => figures.add(slice) });
  times.sent.forEach((sent, index) => {
    recorder.reply(operation, { due: sent, ready: sent, sent, replied: times.replied[index] ?? sent }, undefined);
  });
  recorder.finish();

  const patients = { count: PATIENTS, skew: 0 };
  const scenario = { ...DEFAULTS, name: workload.name, mix: { [operation]: 1 }, patients, preload: workload.preload };
  const report = buildReport({
    plan: {
      siteName: 'xdskit',
      urls: { [operation]: url },
      scenario,
      connections: CONNECTIONS,
      timeoutMs: REPLY_TIMEOUT_MS,
      notes: [],
    },
    figures,
    thresholds: [],
    readBack: noReadBack(),
    members: [{ machine: thisMachine(), sources: [0] }],
    startedAt,
    interrupted: false,
  });
  report.verdict.summary += ` That is ${ratio.toFixed(3)} of the ceiling, a server that answers a constant, which made ${showRate(ceiling)}.`;
  report.method.remarks.push(
    `This is the median of ${rounds.length} rounds of "npm run bench", by its ratio to the ceiling. The server shared the generator's machine and had eventLog: ${eventLog}. Every reply was checked.`,
    ...(workload.writes
      ? [`Afterwards the registry held one entry for each of the ${showCount(answered)} submissions of all rounds.`]
      : []),
  );
  return report;
}
