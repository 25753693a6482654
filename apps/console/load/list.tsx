// The load tests of a test session, and the choice of two to compare.
import type { LoadProgress } from '../../../core/load/progress.ts';
import { showLatency, showRate } from '../../../core/load/quantities.ts';
import type { Html } from '../page.ts';
import { badge } from '../parts.ts';
import { Line, Moment, pagedRuns, Region, RunName, stateBadge, UnreadableRun } from '../runs/parts.tsx';
import { readRun, type Run } from '../runs/run.ts';
import { targetLabel } from '../runs/target.ts';
import { queryOf } from '../scope.ts';
import { hiddenInputs, type Visit } from '../visit.tsx';
import { LoadHeading } from './heading.tsx';

type Outcome = NonNullable<LoadProgress['outcome']>;

function outcomeBadge({ passed, interrupted }: Outcome): Html {
  if (interrupted) return stateBadge('stopped');
  return passed ? badge('Passed', 'good') : badge('Failed', 'bad');
}

const figuresOf = ({ throughput, latencyMs: { p50, p99 }, succeeded, failed }: Outcome): string =>
  succeeded + failed > 0 ? `${showRate(throughput)}, p50 ${showLatency(p50)}, p99 ${showLatency(p99)}` : 'No reply';

/** `reported` are the page's runs that have a report. The latest two are chosen at first. */
function RunLine({ run, reported }: { run: Run<'load'>; reported: number[] }): Html {
  const { number } = run;
  const outcome = reported.includes(number) ? run.progress?.outcome : undefined;
  const choice = (name: string, label: string, initial: number | undefined): Html => (
    <label>
      <input
        type="radio"
        name={name}
        value={number}
        checked={number === initial}
        aria-label={`${label}: run ${number}`}
      />
      {label}
    </label>
  );
  const choices = outcome && reported.length > 1 && (
    <>
      {choice('baseline', 'Baseline', reported[1])}
      {choice('run', 'Compare', reported[0])}
    </>
  );
  return (
    <Line mark={outcome ? outcomeBadge(outcome) : stateBadge(run.state)} end={choices}>
      <RunName place={run} label={run.request.label} />
      {outcome && <p>{figuresOf(outcome)}</p>}
      <p class="muted">
        <Moment time={run.startedAt} />, against {targetLabel(run.site)}
      </p>
    </Line>
  );
}

export function listPage(visit: Visit): Promise<Response> {
  const [places, pager] = pagedRuns(visit, 'load');
  const runs = places.map((place) => ({ place, run: readRun<'load'>(place) }));
  const reported = runs.flatMap(({ run }) => (run?.state === 'finished' ? run.number : []));
  const list = (
    <form method="get" action={visit.to('/load/compare')}>
      {hiddenInputs(queryOf(visit))}
      <ul class="lines">
        {runs.map(({ place, run }) => (run ? <RunLine {...{ run, reported }} /> : <UnreadableRun place={place} />))}
      </ul>
      {reported.length > 1 && (
        <div class="actions">
          <button>Compare the two</button>
        </div>
      )}
      {pager}
    </form>
  );
  const empty = (
    <p class="empty">
      The test session {visit.session} has no load runs. <a href={visit.to('/load')}>Start one</a>.
    </p>
  );
  return visit.send({
    title: 'Load runs',
    header: <LoadHeading visit={visit} tab="Runs" />,
    body: <Region id="runs">{runs.length > 0 ? list : empty}</Region>,
  });
}
