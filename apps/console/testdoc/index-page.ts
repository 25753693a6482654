// The index: actors, their options, and each test's id and title.
import { html } from 'hono/html';
import type { Subject } from '../../../core/testkit/docs/actors.ts';
import type { ActorIndex, OptionIndex } from '../../../core/testkit/docs/kit-index.ts';
import type { Overview } from '../../../core/testkit/docs/tests.ts';
import type { Kit } from '../../../core/testkit/kits.ts';
import type { Html, Page } from '../page.ts';
import { badge, code, counted, facts, joined, notice } from '../parts.ts';
import { isSameScope } from '../scope.ts';
import { pathOf, type Scope, withinKits } from './scope.ts';

export interface IndexView {
  overview: Overview;
  kits: Kit[];
  scope: Scope;
  /** Every scope that has a kit. */
  scopes: Scope[];
  /** It is shown in place of an address that makes no sense. */
  isFallback: boolean;
}

const OTHER_ANCHOR = 'other-tests';

const anchor = (...parts: string[]): string =>
  parts
    .join('-')
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .toLowerCase();

export const actorAnchor = (actor: string): string => anchor('actor', actor);

export const optionAnchor = ({ actor, profile, option }: Subject): string => anchor('option', actor, profile, option);

const testCountOf = ({ options }: ActorIndex): number => new Set(options.flatMap(({ tests }) => tests)).size;

function testList({ overview, scope }: IndexView, ids: string[]): Html {
  const rows = ids
    .flatMap((id) => overview.tests.get(id) ?? [])
    .map(
      ({ id, title, kit }) =>
        html`<li>
          <a href="${pathOf(scope, id)}">${id}</a>
          <span>${title || html`<span class="muted">No title</span>`}</span>
          <span class="muted" title="The kit that it comes from">${kit.name}</span>
        </li>`,
    );
  return html`<ul class="rows">
    ${rows}
  </ul>`;
}

const optionSection = (view: IndexView, option: OptionIndex): Html =>
  html`<section id="${optionAnchor(option)}">
    <div class="heading">
      <h3>${option.option}</h3>
      ${badge(option.profile, 'accent')}
      <span class="muted">${joined(option.collections.map(code))} · ${counted(option.tests.length, 'test')}</span>
    </div>
    ${testList(view, option.tests)}
  </section>`;

function actorSection(view: IndexView, { actor, name, options }: ActorIndex): Html {
  const hasProfiles = new Set(options.map(({ profile }) => profile)).size > 1;
  const links = options.map(
    (option) => html`<a href="#${optionAnchor(option)}">${option.option}${hasProfiles && ` (${option.profile})`}</a>`,
  );
  return html`<section id="${actorAnchor(actor)}">
    <h2>${name}</h2>
    ${links.length > 1 && html`<p class="chips">${links}</p>`} ${options.map((option) => optionSection(view, option))}
  </section>`;
}

function header({ overview, kits, scope, scopes, isFallback }: IndexView): Html {
  const tests = [...overview.tests.values()];
  const searched = kits.map(
    (kit) => `${kit.name} (${counted(tests.filter((test) => test.kit === kit).length, 'test')})`,
  );
  const others = scopes
    .filter((other) => !isSameScope(other, scope))
    .map((other) => html`<a href="${pathOf(other)}">${other.environment} / ${other.session}</a>`);
  return html`${
      isFallback &&
      notice(
        'warning',
        'Not found.',
        'That address names no test, environment or test session. This is the default index.',
      )
    }
    <h1>Test documentation</h1>
    ${facts([
      ['Environment', scope.environment],
      ['Test session', scope.session],
      ['Kits, as searched', searched.join(' → ')],
      ['Other indexes', others.length > 0 && joined(others)],
    ])}
    ${
      tests.every(({ kit }) => kit === kits.at(-1)) &&
      html`<p class="muted">
        To add NIST's kit or your own, run <code>xdskit test import</code> with its folder or zip.
      </p>`
    }
    ${overview.problems.map((problem) => notice('bad', 'Problem.', withinKits(kits, problem)))}`;
}

export function indexPage(view: IndexView): Page {
  const { actors, unclaimed } = view.overview;
  const entry = (id: string, name: string, count: number): Html =>
    html`<li>
      <a href="#${id}">${name} <span class="muted">${count}</span></a>
    </li>`;
  return {
    title: 'Test documentation',
    header: header(view),
    contents: html`<p>Actors</p>
      <ul>
        ${actors.map((actor) => entry(actorAnchor(actor.actor), actor.name, testCountOf(actor)))}
        ${unclaimed.length > 0 && entry(OTHER_ANCHOR, 'Other tests', unclaimed.length)}
      </ul>`,
    body: html`${actors.map((actor) => actorSection(view, actor))}
    ${
      unclaimed.length > 0 &&
      html`<section id="${OTHER_ANCHOR}">
        <h2>Other tests</h2>
        <p class="muted">These are in no actor's collection. Some load data for other tests, and some are retired.</p>
        ${testList(view, unclaimed)}
      </section>`
    }`,
  };
}
