// How far `xdskit test run`, `setup` or `judge` is, as it tells the console.
import { join } from 'node:path';
import type { TestCard } from './docs/cards.ts';
import type { Readiness } from './orchestration/run.ts';
import type { TestResult } from './runner/results.ts';

export interface TestProgress {
  /** In the order in which they run. */
  planned: TestCard[];
  /** A test's id, or a set-up. */
  activity: string;
  /** What a set-up has to say, such as the addresses to configure. */
  notices: string[];
  /** What a person is to do, for each test that waits for one. */
  briefings: { id: string; text: string }[];
  results: TestResult[];
  /** How a set-up ended. */
  readiness?: Readiness;
  isComplete: boolean;
}

/** A run's own copy of a section's log, and the checks of its steps. Both indexes are those of `results`. */
export function keptFiles(runFolder: string, test: number, section: number): { log: string; checks: string } {
  const stem = join(runFolder, 'logs', `${test + 1}-${section + 1}`);
  return { log: `${stem}.xml`, checks: `${stem}.json` };
}
