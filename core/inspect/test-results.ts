// Results that are gathered from many conformance runs.
import type { TestProgress } from '../testkit/progress.ts';
import type { TestResult, Verdict } from '../testkit/runner/results.ts';
import type { Holdings } from './jobs.ts';
import { CLIENT, readProgress, readRecord, runFolder, runNumbers, type RunRecord } from './run-records.ts';

/** `waiting` is for a person, and `instructions` is a test that is only something to read. */
export type Standing = Verdict | 'waiting' | 'instructions';

export function standingOf({ status, waitsAt, isInstructions }: TestResult): Standing {
  if (isInstructions) return 'instructions';
  return waitsAt === undefined ? status : 'waiting';
}

export const standingsOf = ({ results, readiness }: TestProgress): Map<string, Standing> =>
  new Map([
    ...results.map((result): [string, Standing] => [result.id, standingOf(result)]),
    ...(readiness?.waiting ?? []).map((id): [string, Standing] => [id, 'waiting']),
  ]);

export interface TestRunSummary {
  number: number;
  record: RunRecord<'conformance'> | undefined;
  isComplete: boolean;
  standings: Standing[];
}

export function testRunSummaries(
  { session, numbers }: { session: string; numbers: number[] },
  { cache }: Holdings,
): TestRunSummary[] {
  return numbers.map((number) => {
    const folder = runFolder(cache, { kind: 'conformance', session }, number);
    const record = readRecord<'conformance'>(folder);
    const progress = record && readProgress<'conformance'>(folder);
    const standings = progress ? [...standingsOf(progress).values()] : [];
    return { number, record, isComplete: progress?.isComplete ?? false, standings };
  });
}

export interface PastResult {
  run: number;
  startedAt: number;
  standing: Standing;
  /** A set-up has no page for each test. */
  isSetUp: boolean;
}

export interface LatestResult {
  whole?: PastResult;
  /** A section that ran alone since. It says nothing of the whole test. */
  section?: PastResult & { name: string };
}

interface Wanted {
  session: string;
  environment: string;
  site: string;
  ids: string[];
}

/** By test id. */
export function latestResults(
  { session, environment, site, ids }: Wanted,
  { cache }: Holdings,
): Map<string, LatestResult> {
  const shelf = { kind: 'conformance', session } as const;
  const latest = new Map<string, LatestResult>();
  const open = new Set(ids);
  for (const run of runNumbers(cache, shelf)) {
    if (open.size === 0) break;
    const folder = runFolder(cache, shelf, run);
    const record = readRecord<'conformance'>(folder);
    if (record?.environment !== environment || ![site, CLIENT].includes(record.site)) continue;
    const { tests, section: name, mode } = record.request;
    const progress = tests.some((id) => open.has(id)) ? readProgress<'conformance'>(folder) : undefined;
    for (const [id, standing] of progress ? standingsOf(progress) : []) {
      if (!open.has(id)) continue;
      const result = { run, startedAt: record.startedAt, standing, isSetUp: mode === 'setup' };
      const found = name === undefined ? { whole: result } : { section: { ...result, name } };
      latest.set(id, { ...found, ...latest.get(id) });
      if (name === undefined) open.delete(id);
    }
  }
  return latest;
}
