// The search of the demo's own registrations. It sends no HL7 query.
import { html } from 'hono/html';
import { DEMOGRAPHICS, type Registration } from '../../../core/demo/registration.ts';
import { field } from '../../console/field.ts';
import { grouped } from '../../console/format.ts';
import type { Html, Page } from '../../console/page.ts';
import { type Cell, counted, heading, muted, notice, section, table } from '../../console/parts.ts';
import { type Fields, wholeNumber } from '../../console/requests.ts';
import type { Demo } from '../demo.ts';
import { arrivalsOf } from './frame.ts';

const PAGE_ROWS = 200;

const LABELS: Record<(typeof DEMOGRAPHICS)[number] | 'localID', string> = {
  givenName: 'Given name',
  familyName: 'Family name',
  birthdate: 'Born (YYYYMMDD)',
  sex: 'Sex',
  globalID: 'Global ID',
  localID: 'Local ID',
  street: 'Street',
  city: 'City',
  state: 'State',
  zip: 'Zip',
  country: 'Country',
  email: 'Email',
};

/** An accent may be typed as one character or as two. */
const folded = (text: string): string => text.normalize().toLowerCase();

function matcher(fields: Fields): (registration: Registration) => boolean {
  const wanted = DEMOGRAPHICS.flatMap((name) => (fields[name] ? [{ name, part: folded(fields[name]) }] : []));
  const localPart = folded(fields.localID ?? '');
  return (registration) =>
    wanted.every(({ name, part }) => folded(registration[name]).includes(part)) &&
    (!localPart || registration.localIDs.some(({ localID }) => folded(localID).includes(localPart)));
}

/** Up to one more than a page, which shows that there are more. */
function search(demo: Demo, fields: Fields, skip: number): Registration[] {
  const matches = matcher(fields);
  const found: Registration[] = [];
  let passed = 0;
  for (const registration of demo.registrations())
    if (matches(registration) && passed++ >= skip && found.push(registration) > PAGE_ROWS) break;
  return found;
}

const rowOf = (found: Registration): Cell[] => [
  html`<a href="${arrivalsOf(found)}">${found.globalID}</a>`,
  found.familyName,
  found.givenName,
  found.birthdate,
  found.sex,
  html`${found.street}<br />${[found.city, found.state, found.zip, found.country].filter(Boolean).join(', ')}`,
  found.email,
  html`${found.localIDs.map(
    ({ systemID, localID }) => html`<div class="nowrap">${localID} <span class="muted">${systemID}</span></div>`,
  )}`,
];

function results(demo: Demo, fields: Fields): Html {
  const skip = wholeNumber(fields.skip) ?? 0;
  const found = search(demo, fields, skip);
  if (found.length === 0) return section('results', 'No match', muted('No registered patient matches this search.'));
  const shown = found.slice(0, PAGE_ROWS);
  const isCut = found.length > PAGE_ROWS;
  const next = html`<form class="actions" method="post" action="/pdq">
    ${Object.keys(LABELS).map((name) => html`<input type="hidden" name="${name}" value="${fields[name]}" />`)}
    <button class="quiet" name="skip" value="${skip + PAGE_ROWS}">Show the next matches</button>
  </form>`;
  return section(
    'results',
    isCut || skip > 0
      ? `Patients ${grouped(skip + 1)} to ${grouped(skip + shown.length)}`
      : counted(shown.length, 'patient'),
    [
      isCut && notice('accent', 'This list is cut.', 'More patients match. Narrow the search, or go on at its end.'),
      table(
        ['Global ID', 'Family name', 'Given name', 'Born', 'Sex', 'Address', 'Email', 'Local IDs'],
        shown.map(rowOf),
      ),
      isCut && next,
    ],
  );
}

/** Without `fields` it is the empty form. */
export const pdqPage = (demo: Demo, fields?: Fields): Page => ({
  title: 'Search',
  header: heading(
    'Search the registered patients',
    'Any part of a value will do, in upper or lower case. An empty form lists everyone.',
  ),
  body: html`<form method="post" action="/pdq" autocomplete="off">
      <div class="fields many">
        ${Object.entries(LABELS).map(([name, label]) => field({ name, label, value: fields?.[name] }))}
      </div>
      <p class="actions"><button>Search</button></p>
    </form>
    ${fields && results(demo, fields)}`,
});
