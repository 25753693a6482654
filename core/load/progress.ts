// How far `xdskit load run` is, as it tells the console.
import type { Figures, Second } from './figures.ts';
import type { Counts, ErrorGroup } from './generator/recorder.ts';
import type { Report } from './report/model.ts';
import { durationOf } from './schedule.ts';

/** Its size does not depend on the length of the run. */
export interface LiveFigures {
  warmUpMs: number;
  /** With the warm-up. */
  plannedMs: number;
  /** The last seconds that are complete. */
  recent: Second[];
  counts: Counts;
  errors: Pick<ErrorGroup, 'operation' | 'code' | 'count' | 'message'>[];
}

export interface LoadProgress {
  /** The work before or after the load. */
  task?: { activity: string; done: number; total: number } | undefined;
  figures?: LiveFigures | undefined;
  /** Once the report's files are written. */
  outcome?: Pick<Report, 'throughput' | 'latencyMs' | 'succeeded' | 'failed' | 'interrupted'> & { passed: boolean };
  isComplete: boolean;
}

const RECENT_SECONDS = 300;
const LISTED_ERRORS = 8;
const MESSAGE_CHARACTERS = 300;

export function liveFiguresOf({ pace, timeline, counts, errors }: Figures): LiveFigures {
  return {
    warmUpMs: pace.warmUpMs,
    plannedMs: pace.warmUpMs + durationOf(pace),
    recent: timeline.slice(-RECENT_SECONDS).map(({ transactions, ...second }) => second),
    counts,
    errors: [...errors.values()]
      .sort((a, b) => b.count - a.count)
      .slice(0, LISTED_ERRORS)
      .map(({ operation, code, count, message }) => ({
        operation,
        code,
        count,
        message: message.slice(0, MESSAGE_CHARACTERS),
      })),
  };
}

export function finalProgressOf(report: Report): LoadProgress {
  const { throughput, latencyMs, succeeded, failed, interrupted, verdict } = report;
  return {
    outcome: { throughput, latencyMs, succeeded, failed, interrupted, passed: verdict.passed },
    isComplete: true,
  };
}
