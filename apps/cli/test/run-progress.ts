// Tells the console how far a run is, and keeps the run's own copy of each log.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { dedent } from '../../../core/testkit/docs/assertions.ts';
import { cardOf } from '../../../core/testkit/docs/cards.ts';
import type { Test } from '../../../core/testkit/kits.ts';
import type { Observer, Readiness } from '../../../core/testkit/orchestration/run.ts';
import { keptFiles, type TestProgress } from '../../../core/testkit/progress.ts';
import type { Check } from '../../../core/testkit/runner/checks.ts';
import type { TestResult } from '../../../core/testkit/runner/results.ts';
import type { Supervisor } from '../supervisor.ts';

export interface ProgressReporter extends Observer {
  onLogged: (log: string, checks: Check[][]) => void;
  complete(readiness?: Readiness): void;
}

/** `display` goes on hearing of everything. */
export function reportProgress(
  supervisor: Supervisor<TestProgress>,
  tests: Test[],
  display: Observer,
): ProgressReporter {
  const planned = tests.map(cardOf);
  let progress: TestProgress = { planned, activity: '', notices: [], briefings: [], results: [], isComplete: false };
  const report = (news: Partial<TestProgress>): void => void supervisor.report((progress = { ...progress, ...news }));
  const checksByLog = new Map<string, Check[][]>();

  // At once, since a later test's set-up may write the same log.
  function keepLogs({ sections }: TestResult): void {
    for (const [index, { log }] of sections.entries()) {
      if (!log) continue;
      const kept = keptFiles(supervisor.folder, progress.results.length, index);
      mkdirSync(dirname(kept.log), { recursive: true });
      copyFileSync(log, kept.log);
      const checks = checksByLog.get(log);
      if (checks) writeFileSync(kept.checks, JSON.stringify(checks));
    }
    checksByLog.clear();
  }

  report({});
  return {
    onLogged: (log, checks) => void checksByLog.set(log, checks),
    doing(activity) {
      display.doing(activity);
      report({ activity });
    },
    notify(message) {
      display.notify(message);
      report({ notices: [...progress.notices, message.trim()] });
    },
    brief(id, lines) {
      display.brief(id, lines);
      report({ briefings: [...progress.briefings, { id, text: dedent(['', ...lines.slice(1)].join('\n')) }] });
    },
    finished(result) {
      display.finished(result);
      keepLogs(result);
      report({ results: [...progress.results, result] });
    },
    complete: (readiness) => report({ readiness, isComplete: true }),
  };
}
