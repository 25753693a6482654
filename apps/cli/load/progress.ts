// Tells the console how far a run is.
import { liveFiguresOf, type LoadProgress } from '../../../core/load/progress.ts';
import type { Supervisor } from '../supervisor.ts';
import type { LiveView } from './live.ts';

/** A task tells of every request, which is far more often than a page is renewed. */
const TASK_INTERVAL_MS = 250;

/** `view` goes on hearing of everything. */
export function reportProgress(supervisor: Supervisor<LoadProgress>, view: LiveView): LiveView {
  let figures: LoadProgress['figures'];
  let reportedAt = -Infinity;
  return {
    ...view,
    progress(activity, done, total) {
      view.progress(activity, done, total);
      if (done < total && performance.now() - reportedAt < TASK_INTERVAL_MS) return;
      reportedAt = performance.now();
      void supervisor.report({ task: { activity, done, total }, figures, isComplete: false });
    },
    second(whole) {
      view.second(whole);
      figures = liveFiguresOf(whole);
      void supervisor.report({ figures, isComplete: false });
    },
  };
}
