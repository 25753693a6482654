// One step of a test: its goal and checks, its messages, and the XDS objects in them.
import { basename } from 'node:path';
import { CLIENT, SELF } from '../../../core/inspect/run-records.ts';
import type { LoggedStep } from '../../../core/inspect/test-logs.ts';
import type { Check } from '../../../core/testkit/runner/checks.ts';
import { inspectorView } from '../inspector/view.tsx';
import { messageView } from '../message/view.tsx';
import type { Html } from '../page.ts';
import { badge, code, facts, muted, notice, table, type Tone } from '../parts.ts';
import { wholeNumber } from '../requests.ts';
import { Line, Remark } from '../runs/parts.tsx';
import type { Visit } from '../visit.tsx';
import { Heading, paged, type Step, Tabs } from '../widgets.tsx';
import { docsLink, standingBadge, stepPath, testLink } from './parts.tsx';
import { askedSection, askedTest, type AskedTest } from './test-page.tsx';
import { reworded } from './wording.ts';

type View = (asked: AskedTest, step: LoggedStep) => Html | Promise<Html>;

const CHECKS_PER_PAGE = 100;

const OUTCOMES: Record<Check['outcome'], [label: string, tone: Tone]> = {
  held: ['Held', 'good'],
  failed: ['Failed', 'bad'],
  unchecked: ['Not checked', 'plain'],
};

const CheckLine = ({ check: { subject, name, expected, found, outcome } }: { check: Check }): Html => (
  <Line mark={badge(...OUTCOMES[outcome])}>
    <span class="name">{subject}</span> {name}
    <dl class="evidence">
      <dt>Expected</dt>
      <dd>
        <pre>{expected}</pre>
      </dd>
      {found && (
        <>
          <dt>Found</dt>
          <dd>
            <pre class={outcome === 'failed' ? 'bad' : undefined}>{found}</pre>
          </dd>
        </>
      )}
    </dl>
  </Line>
);

function Values({ title, values }: { title: string; values: [string, string][] }): Html {
  const rows = values.map((cells) => cells.map((text) => <span class="breaks">{text}</span>));
  if (rows.length === 0) return <></>;
  return (
    <details class="fold">
      <summary>
        {title} ({rows.length})
      </summary>
      {table(['Name', 'Value'], rows)}
    </details>
  );
}

const checksView: View = ({ visit, run }, step) => {
  const [checks, pager] = paged(visit, step.checks, 'checks', CHECKS_PER_PAGE);
  const goals = step.goals.map((goal) => <pre class="text goal">{goal}</pre>);
  return (
    <>
      {facts([
        ['Goal', goals.length > 0 && <>{goals}</>],
        ['Transaction', step.transaction ?? 'It sends nothing.'],
        ['Endpoint', step.endpoint && code(step.endpoint)],
      ])}
      {step.errors.length > 0 && (
        <Remark tone="bad" label="Why it failed" text={reworded(visit, run, step.errors.join('\n'))} />
      )}
      {step.warnings.map((warning) => notice('warning', 'Warning.', reworded(visit, run, warning)))}
      <section>
        <h2>Checks and assertions</h2>
        {checks.length === 0 && muted('This run made none in this step.')}
        {checks.length > 0 && (
          <ul class="lines">
            {checks.map((check) => (
              <CheckLine check={check} />
            ))}
          </ul>
        )}
        {pager}
        <Values title="Values from earlier steps" values={step.used} />
        <Values title="Values for later steps" values={step.reports} />
      </section>
    </>
  );
};

const idOf = (message: number): string => `message-${message + 1}`;

const messagesView: View = async ({ visit }, { messages, bodyFile, endpoint }) => {
  const views = await Promise.all(
    messages.map(({ title, text }, index) => messageView(visit, { id: idOf(index), title, body: text })),
  );
  if (views.length === 0) return <p class="empty">The log has no message of this step.</p>;
  return (
    <>
      <p class="downloads">
        {messages.length > 1 && messages.map(({ title }, index) => <a href={`#${idOf(index)}`}>{title}</a>)}
        <span class="muted">As the log has them: without HTTP headers, MIME attachments and namespace prefixes.</span>
      </p>
      {bodyFile && muted(`The request was the bytes of the test's file ${basename(bodyFile)}.`)}
      {endpoint &&
        !messages.some(({ title }) => title === 'Response') &&
        notice('bad', 'No response came.', 'Its checks say why.')}
      {views}
    </>
  );
};

const objectsView: View = ({ visit, run: { site } }, { messages }) =>
  inspectorView(visit, {
    messages: messages.flatMap(({ payload }) => payload ?? []),
    // The simulators of a run against xdskit's own ended with it.
    site: [SELF, CLIENT].includes(site) ? undefined : site,
  });

/** By the end of their path. */
export const STEP_TABS: Record<string, { label: string; view: View }> = {
  '': { label: 'Checks', view: checksView },
  '/messages': { label: 'Messages', view: messagesView },
  '/inspector': { label: 'Inspector', view: objectsView },
};

export async function stepPage(
  visit: Visit,
  tab: string,
  { label, view }: (typeof STEP_TABS)[string],
): Promise<Response> {
  const asked = askedTest(visit);
  const { run, card, result } = asked;
  const section = askedSection(asked);
  const index = (wholeNumber(visit.param('step')) ?? 0) - 1;
  const step = await visit.services.inspect('loggedStep', { ...asked.filesOf(section), index });
  const link = (to: number, end = tab): string => run.to(stepPath(card.id, section, to) + end);
  const tabs = Object.entries(STEP_TABS).map(([end, other]): Step => [other.label, link(index, end)]);
  const name = result.sections[section]?.name;
  const title = (
    <>
      Step {step.id} {standingBadge(step.hasPassed ? 'passed' : 'failed')}
    </>
  );
  const lead = (
    <>
      Step {index + 1} of {step.of} that ran in {name !== '.' && `the section ${name} of `}
      <a href={docsLink(visit, run.environment, card.id)}>{card.id}</a>.
    </>
  );
  const header = (
    <>
      <Heading title={title} trail={[...asked.trail, [card.id, testLink(run, card.id)]]} lead={lead}>
        {index > 0 && (
          <a class="button quiet" href={link(index - 1)}>
            Previous step
          </a>
        )}
        {index + 1 < step.of && (
          <a class="button quiet" href={link(index + 1)}>
            Next step
          </a>
        )}
      </Heading>
      <Tabs tabs={tabs} current={label} />
    </>
  );
  return visit.send({ title: `Step ${step.id} of ${card.id}`, header, body: await view(asked, step) });
}
