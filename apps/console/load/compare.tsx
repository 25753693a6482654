// Two load tests side by side.
import { runNumbers } from '../../../core/inspect/run-records.ts';
import { comparisonDocument } from '../../reports/comparison-document.ts';
import { field } from '../field.ts';
import type { Html } from '../page.ts';
import { type Fields, wholeNumber } from '../requests.ts';
import { runsTrail } from '../runs/parts.tsx';
import { placeOf, readRun, type RunPlace } from '../runs/run.ts';
import { queryOf } from '../scope.ts';
import { hiddenInputs, type Visit } from '../visit.tsx';
import { Heading } from '../widgets.tsx';
import { Blocks } from './blocks.tsx';

const LABELS = { baseline: 'Baseline run', run: 'Compared run', tolerance: 'Tolerance' };
const DEFAULT_TOLERANCE = '10%';
const SEARCHED_RUNS = 25;

function reportedRun(visit: Visit, number: number | undefined): RunPlace | undefined {
  const run = number === undefined ? undefined : readRun<'load'>(placeOf(visit, 'load', number));
  return run?.state === 'finished' ? run : undefined;
}

/** The last run with a report before the one that is compared. */
function defaultBaseline(visit: Visit, before: number): string {
  const numbers = runNumbers(visit.services.cache, { kind: 'load', session: visit.session });
  const earlier = numbers.filter((number) => number < before).slice(0, SEARCHED_RUNS);
  return String(earlier.find((number) => reportedRun(visit, number)) ?? '');
}

async function comparisonView(visit: Visit, baseline: RunPlace, run: RunPlace, tolerance: number): Promise<Html> {
  const named = ({ number, folder }: RunPlace): [string, string] => [`Run ${number}`, folder];
  const { comparison, reports } = await visit.services.inspect('loadComparison', {
    runs: [named(baseline), named(run)],
    tolerance,
  });
  return (
    <>
      <Blocks blocks={comparisonDocument(comparison, reports).blocks} />
      <p class="downloads">
        {[baseline, run].map(({ number, to }) => (
          <a href={to()}>The report of run {number}</a>
        ))}
      </p>
    </>
  );
}

export async function comparePage(visit: Visit): Promise<Response> {
  const typed = {
    baseline: visit.query('baseline') || defaultBaseline(visit, wholeNumber(visit.query('run')) ?? 0),
    run: visit.query('run'),
    tolerance: visit.query('tolerance') || DEFAULT_TOLERANCE,
  };
  const problems: Fields = {};
  const [baseline, run] = (['baseline', 'run'] as const).map((name) => {
    const found = reportedRun(visit, wholeNumber(typed[name]));
    if (typed[name] && !found) problems[name] = 'Give the number of a run that has a report.';
    return found;
  });
  if (run && run.number === baseline?.number) problems.run = 'Give a run other than the baseline.';
  if (!/^\d+(\.\d+)?%?$/.test(typed.tolerance)) problems.tolerance = 'Give a share, such as 10%.';
  const isWrong = Object.keys(problems).length > 0;
  const body = (
    <>
      <form class="filters short" method="get">
        {hiddenInputs(queryOf(visit))}
        {(['baseline', 'run', 'tolerance'] as const).map((name) =>
          field({ name, label: LABELS[name], value: typed[name], problem: problems[name] }),
        )}
        <button class="quiet">Compare</button>
      </form>
      {baseline && run && !isWrong ? (
        await comparisonView(visit, baseline, run, parseFloat(typed.tolerance) / 100)
      ) : (
        <p class="empty">
          A comparison needs two <a href={visit.to('/load/runs')}>runs</a> that have a report.
        </p>
      )}
    </>
  );
  const title = 'Compare two runs';
  const lead = 'A figure that is worse than the baseline by more than the tolerance is a regression.';
  const header = <Heading title={title} trail={runsTrail(visit, 'load')} lead={lead} />;
  return visit.send({ title, header, body }, isWrong ? 422 : 200);
}
