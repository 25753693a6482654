import { html } from 'hono/html';
import type { Html } from './page.ts';

export interface Field {
  name: string;
  label: string;
  value?: string | undefined;
  hint?: string | undefined;
  /** What to change. It takes the hint's place. */
  problem?: string | undefined;
  /** Makes it a list: each value with its label. Pairs keep their order even where values are numbers. */
  choices?: Record<string, string> | [value: string, label: string][];
  /** Makes it a text area of this height. */
  lines?: number;
  /** Makes it a checkbox, which is ticked, and is posted, as `true`. */
  isFlag?: boolean;
  /** Takes a whole row. */
  isWide?: boolean;
  /** More attributes of the input. */
  attributes?: Html;
}

function control({ name, value = '', hint, problem, choices, lines, isFlag, attributes }: Field): Html {
  const shared = html`id="${name}" name="${name}" aria-invalid="${String(Boolean(problem))}"
  ${(problem ?? hint) && html`aria-describedby="${name}-note"`} ${attributes}`;
  if (isFlag) return html`<input type="checkbox" ${shared} value="true" ${value === 'true' && 'checked'} />`;
  // A browser drops the first line break of a text area.
  if (lines) return html`<textarea ${shared} rows="${lines}" spellcheck="false">${`\n${value}`}</textarea>`;
  if (!choices) return html`<input ${shared} value="${value}" />`;
  const options = (Array.isArray(choices) ? choices : Object.entries(choices)).map(
    ([choice, text]) => html`<option value="${choice}" ${choice === value && 'selected'}>${text}</option>`,
  );
  return html`<select ${shared}>
    ${options}
  </select>`;
}

/** A labelled control. */
export function field(given: Field): Html {
  const { name, hint, problem, isFlag, isWide } = given;
  const note = problem ?? hint;
  const label = html`<label for="${name}">${given.label}</label>`;
  return html`<div class="field${isFlag && ' flag'}${isWide && ' wide'}">
    ${isFlag ? [control(given), label] : [label, control(given)]}
    ${note && html`<small id="${name}-note" class="${problem ? 'bad' : ''}">${note}</small>`}
  </div>`;
}

const MAX_CHOICES = 200;

/** A choice among names. Past the length at which a list is of any use, the name is typed. */
export function nameField(given: Field, names: readonly string[]): Html {
  if (names.length > MAX_CHOICES) return field(given);
  const kept = given.value && !names.includes(given.value) ? [given.value, ...names] : names;
  return field({ ...given, choices: kept.map((name): [string, string] => [name, name]) });
}
