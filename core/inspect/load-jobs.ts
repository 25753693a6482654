// What the console asks about load tests: whether a form makes sense, and the reports.
import { FormatError } from '../base/errors.ts';
import { compare, type Comparison, type NamedReport, readReport } from '../load/report/compare.ts';
import type { Report } from '../load/report/model.ts';
import { parseScenario } from '../load/scenario-file.ts';
import type { Scenario } from '../load/scenario.ts';
import { parseThreshold } from '../load/thresholds.ts';

export type Parsed<Value> = { value: Value } | { problem: string };

function parsed<Value>(parse: () => Value): Parsed<Value> {
  try {
    return { value: parse() };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { problem: error.message };
  }
}

export const typedScenario = ({ source, name }: { source: string; name: string }): Parsed<Scenario> =>
  parsed(() => parseScenario(source, name));

/** Each in its plain form. */
export const typedThresholds = ({ texts, mix }: { texts: string[] } & Pick<Scenario, 'mix'>): Parsed<string[]> =>
  parsed(() => texts.map((text) => parseThreshold(text, { mix }).text));

/** Without each second's figures by transaction, which are most of a long report and which no page shows. */
export function loadReport({ folder }: { folder: string }): Report {
  const report = readReport(folder);
  return { ...report, timeline: report.timeline.map(({ transactions, ...second }) => second) };
}

type NamedFolder = [name: string, folder: string];

export function loadComparison({ runs, tolerance }: { runs: [NamedFolder, NamedFolder]; tolerance: number }): {
  comparison: Comparison;
  reports: NamedReport[];
} {
  const read = ([name, folder]: NamedFolder): NamedReport => ({ name, report: readReport(folder) });
  const [baseline, other] = [read(runs[0]), read(runs[1])];
  return {
    comparison: compare(baseline, [other], tolerance),
    reports: [baseline, other].map(({ name, report }) => ({ name, report: { ...report, timeline: [] } })),
  };
}
