// A conformance run's page: each test's result as it arrives, and what a person is asked to do.
import { CLIENT, SELF } from '../../../core/inspect/run-records.ts';
import { standingOf, standingsOf } from '../../../core/inspect/test-results.ts';
import type { TestCard } from '../../../core/testkit/docs/cards.ts';
import type { TestResult } from '../../../core/testkit/runner/results.ts';
import type { Html } from '../page.ts';
import { badge, counted, notice } from '../parts.ts';
import { Downloads, endingNotice, Line, Region, Remark, RunHeading } from '../runs/parts.tsx';
import { askedRun } from '../runs/run.ts';
import type { Visit } from '../visit.tsx';
import { paged } from '../widgets.tsx';
import {
  answerName,
  docsLink,
  failedStepLink,
  JudgeFields,
  RunForm,
  sectionChoice,
  standingBadge,
  tally,
  testLink,
  type TestRun,
} from './parts.tsx';
import { RESULT_FILES } from './start.tsx';
import { reworded } from './wording.ts';

export interface Shown {
  visit: Visit;
  run: TestRun;
}

const TESTS_PER_PAGE = 100;
const REASON_CHARACTERS = 600;

const abridged = (text: string): string =>
  text.length > REASON_CHARACTERS ? `${text.slice(0, REASON_CHARACTERS)}…` : text;

/** For a test that a person drives, the next thing to do with it. */
export function NextStep({ visit, run, card, result }: Shown & { card: TestCard; result?: TestResult }): Html {
  const { mode, answers } = run.request;
  if (run.active || !card.needsPerson || result?.status === 'passed') return <></>;
  if (mode === 'run')
    return run.site === SELF && !card.isOfClient ? (
      <p>A person drives it. Choose a site, and set it up there.</p>
    ) : (
      <RunForm {...{ visit, run }} mode="setup" test={card.id}>
        <button class="quiet small">Set it up, and say what to do</button>
      </RunForm>
    );
  const typed = Object.fromEntries(card.prompts.map((name, index) => [answerName(card, index), answers[name] ?? '']));
  const briefing = run.progress?.briefings.find(({ id }) => id === card.id)?.text;
  return (
    <RunForm {...{ visit, run }} mode="judge" test={card.id}>
      {briefing && <pre class="text briefing">{reworded(visit, run, briefing)}</pre>}
      <JudgeFields card={card} typed={typed} />
    </RunForm>
  );
}

function ResultLine({ visit, run, card, result }: Shown & { card: TestCard; result: TestResult }): Html {
  const { id, reason, seconds, sections, isInstructions } = result;
  const failedStep = failedStepLink(run, result);
  const warnings = sections.flatMap(({ steps }) => steps.flatMap((step) => step.warnings)).length;
  const end = (
    <>
      {warnings > 0 && badge(counted(warnings, 'warning'), 'warning')}
      {sections.length > 0 && <span class="muted">{seconds.toFixed(2)} s</span>}
    </>
  );
  return (
    <Line mark={standingBadge(standingOf(result))} end={end}>
      <a class="name" href={isInstructions ? docsLink(visit, run.environment, id) : testLink(run, id)}>
        {id}
      </a>
      {card.title && <p class="muted">{card.title}</p>}
      {reason && !isInstructions && <pre>{abridged(reworded(visit, run, reason))}</pre>}
      {failedStep && (
        <p>
          <a href={failedStep}>Open the failed step</a>
        </p>
      )}
      <NextStep {...{ visit, run, card, result }} />
    </Line>
  );
}

function pendingMark({ active, progress, request }: TestRun, id: string): Html {
  if (request.mode === 'setup') return standingBadge('waiting');
  if (!active) return badge('Not run');
  return progress?.activity === id ? badge('Running', 'accent') : badge('Queued');
}

const PendingLine = ({ visit, run, card }: Shown & { card: TestCard }): Html => (
  <Line mark={pendingMark(run, card.id)}>
    <a class="name" href={docsLink(visit, run.environment, card.id)}>
      {card.id}
    </a>
    {card.title && <p class="muted">{card.title}</p>}
    {run.request.mode === 'setup' && <NextStep {...{ visit, run, card }} />}
  </Line>
);

function Status({ visit, run }: Shown): Html {
  const { planned = [], results = [], activity, readiness } = run.progress ?? {};
  const isCounted = run.request.mode !== 'setup' && planned.length > 0;
  const doing = run.state === 'stopping' ? 'Stopping' : activity ? `Running ${activity}` : 'Starting';
  const isReady = readiness?.waiting.length === 0 && readiness.problems.length === 0;
  return (
    <>
      {run.active && (
        <div class="under-way">
          <p class="clipped">{isCounted ? `${results.length} of ${planned.length} done. ${doing}` : doing}</p>
          <progress value={isCounted ? results.length / planned.length : undefined} aria-label="Progress" />
        </div>
      )}
      {endingNotice(run)}
      {readiness?.problems.map((text) => (
        <Remark tone="bad" label="Not set up." text={reworded(visit, run, text)} />
      ))}
      {isReady && notice('good', 'The set-up is done.', 'The tests can be run now.')}
    </>
  );
}

function Results({ visit, run }: Shown): Html {
  const { planned = [], results = [], readiness } = run.progress ?? {};
  const byId = new Map(results.map((result) => [result.id, result]));
  const isFiltered = visit.query('only') === 'failed';
  const cards = planned.filter(({ id }) =>
    run.request.mode === 'setup' ? readiness?.waiting.includes(id) : !isFiltered || byId.get(id)?.status === 'failed',
  );
  const [listed, pager] = paged(visit, cards, 'tests', TESTS_PER_PAGE);
  const standings = run.progress ? [...standingsOf(run.progress).values()] : [];
  const canFilter = isFiltered || (standings.includes('failed') && planned.length > 1);
  const lines = listed.map((card) => {
    const result = byId.get(card.id);
    return result ? <ResultLine {...{ visit, run, card, result }} /> : <PendingLine {...{ visit, run, card }} />;
  });
  return (
    <>
      <p class="tally">
        {tally(standings)}
        {canFilter && (
          <a href={visit.here({ only: isFiltered ? undefined : 'failed', page: undefined })}>
            {isFiltered ? 'Show all' : 'Show only the failed'}
          </a>
        )}
      </p>
      {lines.length > 0 && <ul class="lines">{lines}</ul>}
      {pager}
      {run.state === 'finished' && run.request.mode !== 'setup' && <Downloads run={run} files={RESULT_FILES} />}
    </>
  );
}

function Notices({ visit, run }: Shown): Html {
  const text = run.progress?.notices.join('\n\n');
  return <>{text && <Remark tone="accent" label="From the set-up" text={reworded(visit, run, text)} />}</>;
}

export function runPage(visit: Visit): Promise<Response> {
  const run = askedRun(visit, 'conformance');
  const { mode, isAll, tests, section, collection } = run.request;
  const site = [SELF, CLIENT].includes(run.site) ? undefined : run.site;
  const header = (
    <RunHeading visit={visit} run={run} stopLabel="Stop">
      {mode === 'run' && (
        <RunForm {...{ visit, run, mode }} test={isAll ? undefined : sectionChoice(tests[0] ?? '', section)}>
          <button>Run again</button>
        </RunForm>
      )}
      <a class="button quiet" href={visit.to('/conformance', { site, collection })}>
        Choose tests
      </a>
    </RunHeading>
  );
  const body = (
    <>
      <Region id="status">
        <Status {...{ visit, run }} />
      </Region>
      <Region id="notices">
        <Notices {...{ visit, run }} />
      </Region>
      <Region id="results">
        <Results {...{ visit, run }} />
      </Region>
    </>
  );
  return visit.send({ title: `Conformance run ${run.number}`, header, body });
}
