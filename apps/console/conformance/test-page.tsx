// One test of a run: its sections and their steps.
import { NotFoundError, quote } from '../../../core/base/errors.ts';
import type { StepLine } from '../../../core/inspect/test-logs.ts';
import { standingOf } from '../../../core/inspect/test-results.ts';
import type { TestCard } from '../../../core/testkit/docs/cards.ts';
import { keptFiles } from '../../../core/testkit/progress.ts';
import type { SectionResult, TestResult } from '../../../core/testkit/runner/results.ts';
import type { Html } from '../page.ts';
import { muted } from '../parts.ts';
import { wholeNumber } from '../requests.ts';
import { Line, Remark, runsTrail } from '../runs/parts.tsx';
import { download } from '../runs/routes.ts';
import { askedRun } from '../runs/run.ts';
import type { Visit } from '../visit.tsx';
import { Heading, type Step } from '../widgets.tsx';
import { docsLink, RunForm, sectionChoice, standingBadge, stepPath } from './parts.tsx';
import { NextStep, type Shown } from './run-page.tsx';
import { reworded } from './wording.ts';

export interface AskedTest extends Shown {
  card: TestCard;
  result: TestResult;
  /** The pages above it. */
  trail: Step[];
  filesOf: (section: number) => ReturnType<typeof keptFiles>;
}

/** The test whose id is in the route's path. */
export function askedTest(visit: Visit): AskedTest {
  const run = askedRun(visit, 'conformance');
  const { planned = [], results = [] } = run.progress ?? {};
  const id = visit.param('test');
  const index = results.findIndex((result) => result.id === id);
  const [result, card] = [results[index], planned.find((one) => one.id === id)];
  if (!result || !card) throw new NotFoundError(`Run ${run.number} has no result of the test ${quote(id)}.`);
  const trail: Step[] = [...runsTrail(visit, 'conformance'), [`Run ${run.number}`, run.to()]];
  return { visit, run, card, result, trail, filesOf: (section) => keptFiles(run.folder, index, section) };
}

/** The index of the section whose number is in the route's path. */
export function askedSection({ visit, result }: AskedTest): number {
  const index = (wholeNumber(visit.param('section')) ?? 0) - 1;
  if (result.sections[index]?.log) return index;
  throw new NotFoundError(`${result.id} has no log of a section ${quote(visit.param('section'))} in this run.`);
}

export const sectionTitle = ({ name }: SectionResult): string => (name === '.' ? 'Steps' : `Section ${name}`);

function SectionView(props: AskedTest & { section: SectionResult; index: number; steps: StepLine[] }): Html {
  const { visit, run, card, section, index, steps } = props;
  const lines = steps.map(({ id, hasPassed, goals, transaction }, step) => (
    <Line mark={standingBadge(hasPassed ? 'passed' : 'failed')} end={<span class="muted">{transaction}</span>}>
      <a class="name" href={run.to(stepPath(card.id, index, step))}>
        {id || `Step ${step + 1}`}
      </a>
      {goals.length > 0 && <p class="muted">{goals.join(' ')}</p>}
    </Line>
  ));
  return (
    <section>
      <div class="title over-steps">
        <h2>
          {sectionTitle(section)} {standingBadge(section.name === props.result.waitsAt ? 'waiting' : section.status)}
        </h2>
        <div class="actions">
          {section.log && <a href={run.to(`/tests/${encodeURIComponent(card.id)}/${index + 1}/log.xml`)}>log.xml</a>}
          {card.sections.length > 1 && !card.needsPerson && (
            <RunForm {...{ visit, run }} mode="run" test={sectionChoice(card.id, section.name)}>
              <button class="quiet small" aria-label={`Run this section: ${section.name}`}>
                Run this section
              </button>
            </RunForm>
          )}
        </div>
      </div>
      {lines.length > 0 && <ul class="lines">{lines}</ul>}
      {section.status === 'skipped' && muted('The test ended before it.')}
      {!section.log && section.steps.flatMap(({ warnings }) => warnings.map(muted))}
    </section>
  );
}

export async function testPage(visit: Visit): Promise<Response> {
  const asked = askedTest(visit);
  const { run, card, result, trail, filesOf } = asked;
  const { id, status, reason, sections } = result;
  const logs = sections.map(({ log }, index) => log && filesOf(index).log);
  const steps = await visit.services.inspect('loggedSteps', { logs });
  const title = (
    <>
      {id} {standingBadge(standingOf(result))}
    </>
  );
  const header = (
    <Heading title={title} trail={trail} lead={card.title}>
      {!card.needsPerson && card.sections.length > 0 && (
        <RunForm {...{ visit, run }} mode="run" test={id}>
          <button>Run this test</button>
        </RunForm>
      )}
      <a class="button quiet" href={docsLink(visit, run.environment, id)}>
        Documentation
      </a>
    </Heading>
  );
  const [tone, label] =
    status === 'failed' ? (['bad', 'Why it failed'] as const) : (['warning', 'Why there is no verdict'] as const);
  const body = (
    <>
      {reason && <Remark tone={tone} label={label} text={reworded(visit, run, reason)} />}
      <NextStep {...asked} />
      {sections.map((section, index) => (
        <SectionView {...asked} section={section} index={index} steps={steps[index] ?? []} />
      ))}
    </>
  );
  return visit.send({ title: `${id} in run ${run.number}`, header, body });
}

export function sendLog(visit: Visit): Promise<Response> {
  const asked = askedTest(visit);
  return download(visit, asked.filesOf(askedSection(asked)).log, 'log.xml');
}
