// Small pieces of markup that any page may use.
import { html } from 'hono/html';
import type { Html } from './page.ts';

export type Tone = 'plain' | 'accent' | 'good' | 'warning' | 'bad';

export const badge = (text: string, tone: Tone = 'plain'): Html => html`<span class="badge ${tone}">${text}</span>`;

export const code = (text: string): Html => html`<code>${text}</code>`;

export const notice = (tone: Tone, label: string, text: string | Html): Html =>
  html`<p class="notice ${tone}"><strong>${label}</strong> ${text}</p>`;

export const joined = (items: (string | Html)[], separator = ', '): Html =>
  html`${items.map((item, index) => html`${index > 0 && separator}${item}`)}`;

/** Labelled values. Those that are empty are left out. */
export function facts(rows: [label: string, value: string | Html | false | undefined][]): Html | false {
  const shown = rows.filter(([, value]) => Boolean(value));
  return (
    shown.length > 0 &&
    html`<dl class="facts">
      ${shown.map(
        ([label, value]) =>
          html`<dt>${label}</dt>
            <dd>${value}</dd>`,
      )}
    </dl>`
  );
}

export type Cell = string | number | Html | false | undefined;

/** A table as wide as the page. Where it is wider it scrolls, which needs the focus. */
export const table = (headings: string[], rows: Cell[][]): Html =>
  html`<div class="sheet" tabindex="0">
    <table>
      <thead>
        <tr>
          ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (cells) =>
            html`<tr>
              ${cells.map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const heading = (title: string | Html, lead?: string | Html): Html =>
  html`<h1>${title}</h1>
    ${lead && html`<p class="lead">${lead}</p>`}`;

export const muted = (text: string | Html): Html => html`<p class="muted">${text}</p>`;

export const section = (id: string, title: string, body: Cell | Cell[]): Html =>
  html`<section id="${id}" data-region>
    <h2>${title}</h2>
    ${body}
  </section>`;

/** While a page has this, the script fetches `source` again and again, and renews each `data-region` from it. */
export const liveFrom = (source: string): Html =>
  html`<span id="live" class="badge good" data-source="${source}" role="status" hidden></span>`;
