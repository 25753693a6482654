// A load test's page: its figures while it runs, and then its report.
import type { LiveFigures } from '../../../core/load/progress.ts';
import { showCount, showDuration } from '../../../core/load/quantities.ts';
import { liveBlocks } from '../../reports/live-blocks.ts';
import { runDocument } from '../../reports/run-document.ts';
import type { Html } from '../page.ts';
import { muted } from '../parts.ts';
import { Downloads, endingNotice, Region, RunHeading } from '../runs/parts.tsx';
import { askedRun, type Run } from '../runs/run.ts';
import type { Visit } from '../visit.tsx';
import { Blocks } from './blocks.tsx';

export const REPORT_FILES = { 'report.html': 'HTML', 'report.pdf': 'PDF', 'report.json': 'JSON' };

/** By how often the run has been stopped. */
const STOP_LABELS = ['Stop', 'Skip the read-back'];

type Stage = [text: string, share?: number];

function stageOfLoad({ recent, warmUpMs, plannedMs }: LiveFigures): Stage {
  const elapsedMs = ((recent.at(-1)?.second ?? -1) + 1) * 1000;
  const doing = elapsedMs <= warmUpMs ? 'Warming up' : elapsedMs > plannedMs ? 'Waiting for replies' : 'Sending';
  const doneMs = Math.min(elapsedMs, plannedMs);
  return [`${doing}: ${showDuration(doneMs)} of ${showDuration(plannedMs)}`, doneMs / plannedMs];
}

function stageOf({ progress, state }: Run<'load'>): Stage {
  const { task, figures, isComplete } = progress ?? {};
  if (task && task.done < task.total)
    return [`${task.activity}: ${showCount(task.done)} of ${showCount(task.total)}`, task.done / task.total];
  if (isComplete || (task && figures)) return ['Writing the report'];
  if (state === 'stopping') return ['Stopping'];
  return figures ? stageOfLoad(figures) : ['Starting'];
}

function liveView(run: Run<'load'>): Html {
  const [text, share] = stageOf(run);
  const figures = run.progress?.figures;
  return (
    <>
      {run.active && (
        <div class="under-way">
          <p>{text}</p>
          <progress value={share} aria-label="Progress" />
        </div>
      )}
      {endingNotice(run)}
      {figures && !run.active && muted('It has no report. These are its last figures.')}
      {figures && <Blocks blocks={liveBlocks(figures)} />}
    </>
  );
}

async function reportView({ services }: Visit, run: Run<'load'>): Promise<Html> {
  const { blocks, footer } = runDocument(await services.inspect('loadReport', { folder: run.folder }));
  return (
    <>
      <Downloads run={run} files={REPORT_FILES} />
      <Blocks blocks={blocks} />
      {muted(footer)}
    </>
  );
}

export async function runPage(visit: Visit): Promise<Response> {
  const run = askedRun(visit, 'load');
  const hasReport = run.state === 'finished';
  const header = (
    <RunHeading visit={visit} run={run} stopLabel={STOP_LABELS[run.active?.stops ?? 0] ?? 'End it now'}>
      <a class="button" href={visit.to('/load', { like: run.number })}>
        Run again
      </a>
      {hasReport && (
        <a class="button quiet" href={visit.to('/load/compare', { run: run.number })}>
          Compare
        </a>
      )}
    </RunHeading>
  );
  const body = <Region id="run">{hasReport ? await reportView(visit, run) : liveView(run)}</Region>;
  return visit.send({ title: `Load run ${run.number}`, header, body });
}
