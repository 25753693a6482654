// What a run shows: a line for each test as it ends and, on a terminal, a progress bar below them.
import { SingleBar } from 'cli-progress';
import type { Observer } from '../../../core/testkit/orchestration/run.ts';
import { countOf, endingLogOf, type TestResult } from '../../../core/testkit/runner/results.ts';
import { counted, indent, print, progress } from '../output.ts';

export interface Display extends Observer {
  stop(): void;
}

const LABELS = { passed: 'passed     ', failed: 'FAILED     ', unsupported: 'UNSUPPORTED' };

function resultLines(result: TestResult): string[] {
  const { id, collection, status, reason, sections } = result;
  const log = endingLogOf(result);
  const steps = sections.flatMap((section) => section.steps);
  const warnings = steps.flatMap((step) => step.warnings).length;
  const hasLogs = sections.some((section) => section.log);
  const note = warnings > 0 && hasLogs ? `, ${counted(warnings, 'warning')} in its logs` : '';
  // A warning of the step that failed, such as of an empty report, is often the cause.
  const shown = steps.filter((step) => step.status === 'failed' || !hasLogs);
  const hints = shown.flatMap((step) => step.warnings.map((text) => `Warning: ${text}`));
  const details = [...(reason ? reason.split('\n') : []), ...hints, ...(log ? [`Messages: ${log}`] : [])];
  return [`${LABELS[status]} ${id} (${collection}${note})`, ...indent(indent(details))];
}

export function startDisplay(total: number): Display {
  const format = '{bar} {value}/{total} {activity}';
  const bar =
    process.stderr.isTTY && total > 0
      ? new SingleBar({ format, barsize: 24, linewrap: true, forceRedraw: true })
      : undefined;
  bar?.start(total, 0, { activity: '' });
  const above = (lines: string[]): void => {
    progress('');
    print(...lines);
  };
  return {
    doing: (activity) => bar?.update({ activity }),
    notify: (message) => above(message.split('\n')),
    brief: (_, lines) => above(['', ...lines]),
    finished(result) {
      above(resultLines(result));
      bar?.increment();
      bar?.render();
    },
    stop() {
      bar?.update({ activity: '' });
      bar?.stop();
    },
  };
}

export function printSummary(tests: TestResult[], seconds: number, logs: string): void {
  const counts = (['passed', 'failed', 'unsupported'] as const).map(
    (verdict) => `${countOf(tests, verdict)} ${verdict}`,
  );
  print('', `${counted(tests.length, 'test')}: ${counts.join(', ')}, in ${seconds.toFixed(1)} s.`, `Logs: ${logs}`);
}
