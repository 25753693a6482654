import { html } from 'hono/html';
import type { LogEntry } from '../../../core/demo/records.ts';
import { clockOf, grouped } from '../../console/format.ts';
import type { Html, Page } from '../../console/page.ts';
import { badge, heading, liveFrom, muted, section } from '../../console/parts.ts';
import { type Fields, wholeNumber } from '../../console/requests.ts';
import type { Demo } from '../demo.ts';
import { contains, filterForm, wireText } from './frame.ts';
import { batchCard, recentBatches, visitCard } from './progress.ts';

const VISITS_SHOWN = 8;
const BATCHES_SHOWN = 3;
const LOG_ENTRIES_SHOWN = 500;

const statusOf = ({ ok }: LogEntry): string => (ok ? 'OK' : 'ERROR');

function logLine(entry: LogEntry): Html {
  const [first = ''] = entry.text.split(/[\r\n]/, 1);
  const rest = entry.text.slice(first.length).trim();
  const line = html`<time>${clockOf(entry.time)}</time>
    <span class="type">${entry.type}</span> ${badge(statusOf(entry), entry.ok ? 'good' : 'bad')}
    <span class="what">${first}</span>`;
  return rest
    ? html`<details id="event-${entry.id}">
        <summary class="line">${line}</summary>
        ${wireText(rest)}
      </details>`
    : html`<div class="line">${line}</div>`;
}

function logOf(demo: Demo, filter: string): Html {
  const kept = demo
    .log()
    .filter((entry) => contains(`${clockOf(entry.time)} ${entry.type} ${statusOf(entry)} ${entry.text}`, filter));
  if (kept.length === 0) return muted(filter ? `No event contains “${filter}”.` : 'Nothing has happened yet.');
  const note =
    kept.length > LOG_ENTRIES_SHOWN
      ? `This list is cut to the last ${LOG_ENTRIES_SHOWN} of ${grouped(kept.length)} events. A filter searches them all.`
      : `The log keeps the last ${grouped(demo.site.logDepth)} events.`;
  return html`<div class="folds">${kept.slice(-LOG_ENTRIES_SHOWN).map(logLine)}</div>
    ${muted(`Oldest first. ${note}`)}`;
}

function registrationsOf(demo: Demo, before: number | undefined): Html {
  const visits = demo.visits({ limit: VISITS_SHOWN + 1, before });
  const shown = visits.slice(0, VISITS_SHOWN);
  return section('registrations', before === undefined ? 'Latest registrations' : 'Earlier registrations', [
    shown.length === 0 && muted(html`Nothing has been sent yet. <a href="/registration">Register a patient.</a>`),
    ...shown.map((visit) => visitCard(demo, visit)),
    visits.length > VISITS_SHOWN &&
      muted(
        html`This list is cut to ${VISITS_SHOWN}.
          <a href="/dashboard?before=${shown.at(-1)?.number}#registrations">Show earlier ones</a>, or
          <a href="/pdq">search</a>.`,
      ),
  ]);
}

export function dashboardPage(demo: Demo, { filter = '', before = '' }: Fields): Page {
  const count = demo.registrationCount();
  const { batches, isCut } = recentBatches(demo, BATCHES_SHOWN);
  const source = `/dashboard?${new URLSearchParams({ filter, before }).toString()}`;
  return {
    title: 'Dashboard',
    header: heading(
      html`Dashboard ${liveFrom(source)}`,
      html`<span id="count" data-region><strong>${grouped(count)}</strong> registration${count !== 1 && 's'}</span>. A
        name leads to what arrived. <a href="#log">The log</a> is at the end.`,
    ),
    body: html`<div id="batches" data-region>
        ${
          batches.length > 0 &&
          html`<h2>Batches</h2>
            ${batches.map(batchCard)}
            ${isCut && muted(html`This list is cut. <a href="/batch#batches">Show earlier batches.</a>`)}`
        }
      </div>
      ${registrationsOf(demo, wholeNumber(before))}
      <section id="log">
        <h2>Log</h2>
        ${filterForm('/dashboard#log', 'Events that contain', filter)}
        <div id="events" data-region>${logOf(demo, filter)}</div>
      </section>`,
  };
}
