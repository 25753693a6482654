// A test's page: what it is for, then its sections in the order in which they run.
import { html } from 'hono/html';
import type { Readme } from '../../../core/testkit/docs/readme.ts';
import type { SectionDoc } from '../../../core/testkit/docs/sections.ts';
import type { SimulatorDoc, TestDoc } from '../../../core/testkit/docs/tests.ts';
import type { Html, Page } from '../page.ts';
import { badge, code, facts, joined, notice } from '../parts.ts';
import { DEFAULT_SCOPE } from '../scope.ts';
import { actorAnchor, optionAnchor } from './index-page.ts';
import { readmeHtml } from './readme.ts';
import { pathOf, type Scope, withinKits } from './scope.ts';
import { stepHtml } from './step.ts';

/** Under the `h2` of the description or the section. */
const README_HEADING = 3;

const sectionAnchor = (index: number): string => `section-${index + 1}`;

const sectionName = ({ name }: SectionDoc): string => (name === '.' ? 'Plan' : name);

const problemNotices = ({ kit }: TestDoc, problems: string[]): Html[] =>
  [...new Set(problems)].map((problem) => notice('bad', 'Problem.', withinKits([kit], problem)));

const readmeWithNote = ({ kit }: TestDoc, readme: Readme): Html =>
  html`${readme.content && readmeHtml(readme, README_HEADING)}
  ${readme.note && notice('warning', 'Encoding.', withinKits([kit], readme.note))}`;

function sectionHtml(test: TestDoc, section: SectionDoc, index: number): Html {
  const { readme, rules, awaitsPerson, problems, unsupported, steps } = section;
  return html`<section id="${sectionAnchor(index)}">
    <h2><span class="muted">${index + 1}.</span> ${sectionName(section)}</h2>
    ${problemNotices(test, problems)} ${readme && readmeWithNote(test, readme)}
    ${rules.map((rule) => html`<p><span class="muted">Rule:</span> ${rule}</p>`)}
    ${awaitsPerson && notice('accent', 'Needs a person.', '“xdskit test setup” stops here. Make the system under test act, then run “xdskit test judge”.')}
    ${unsupported && notice('warning', 'Unsupported.', withinKits([test.kit], unsupported))}
    ${
      steps.length > 0 &&
      html`<ol class="cards">
        ${steps.map(stepHtml)}
      </ol>`
    }
  </section>`;
}

const shellWord = (word: string): string => (/^[\w.-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function command(verb: string, { id, isOfClient }: TestDoc, { environment, session }: Scope): string {
  return [
    ...['xdskit', 'test', verb],
    ...(isOfClient && verb !== 'run' ? [] : ['--site', 'SITE']),
    ...(environment === DEFAULT_SCOPE.environment ? [] : ['--environment', environment]),
    ...(session === DEFAULT_SCOPE.session ? [] : ['--session', session]),
    ...(id.startsWith('-') ? ['--', id] : [id]),
  ]
    .map(shellWord)
    .join(' ');
}

const simulatorItem = ({ name, actor, facts: own }: SimulatorDoc): Html =>
  html`<li>${code(name)} ${actor} <span class="muted">${own.join(', ')}</span></li>`;

function header(test: TestDoc, scope: Scope): Html {
  const { id, title, subjects, collections, kit, support, needsPerson, sections, problems } = test;
  const index = pathOf(scope);
  const [first] = subjects;
  const trail = [
    html`<a href="${index}">All tests</a>`,
    ...(first ? [html`<a href="${index}#${actorAnchor(first.actor)}">${first.actorName}</a>`] : []),
    id,
  ];
  const options = subjects.map(
    (subject) => html`<a href="${index}#${optionAnchor(subject)}">${subject.actorName}: ${subject.option}</a>`,
  );
  return html`<nav class="trail" aria-label="Breadcrumb">${joined(trail, ' / ')}</nav>
    <h1>${title || id}</h1>
    ${facts([
      ['Test', html`${id} <span class="muted">in the ${kit.name} kit</span>`],
      [
        'Profile',
        [...new Set(subjects.map(({ profile }) => profile))].join(', ') || "None: it is in no actor's collection",
      ],
      ['Actor and option', options.length > 0 && joined(options)],
      ['Collections', collections.length > 0 && joined(collections.map(code), ' ')],
      [
        'Support simulators',
        support.length > 0 &&
          html`<ul class="assertions">
            ${support.map(simulatorItem)}
          </ul>`,
      ],
      ['Set it up', (needsPerson || support.length > 0) && code(command('setup', test, scope))],
      ['Judge it', needsPerson && code(command('judge', test, scope))],
      ['Run it', !needsPerson && sections.length > 0 && code(command('run', test, scope))],
    ])}
    ${problemNotices(test, problems)}`;
}

export function testPage(test: TestDoc, scope: Scope): Page {
  const { id, title, description, sections, problems } = test;
  const hasDescription = description && (description.content || description.note);
  const entries = sections.map(
    (section, index) =>
      html`<li>
        <a href="#${sectionAnchor(index)}">
          <span class="clipped">${index + 1}. ${sectionName(section)}</span>
          ${section.problems.length > 0 && badge('problem', 'bad')}
        </a>
      </li>`,
  );
  return {
    title: title ? `${id}: ${title}` : id,
    header: header(test, scope),
    contents:
      entries.length > 1
        ? html`<p>Sections</p>
            <ul>
              ${entries}
            </ul>`
        : undefined,
    body: html`${
      hasDescription &&
      html`<section>
        <h2>Description</h2>
        ${readmeWithNote(test, description)}
      </section>`
    }
    ${sections.map((section, index) => sectionHtml(test, section, index))}
    ${sections.length === 0 && problems.length === 0 && html`<p class="muted">This test has no sections: it is instructions only.</p>`}`,
  };
}
