// One registration: how it was delivered, and what the built-in systems hold for its patient.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { html } from 'hono/html';
import { NotFoundError, quote } from '../../../../core/base/errors.ts';
import type { Registration } from '../../../../core/demo/registration.ts';
import type { Visit } from '../../../../core/demo/visit.ts';
import { clockOf, momentOf } from '../../../console/format.ts';
import type { Html, Page } from '../../../console/page.ts';
import { badge, heading, liveFrom, muted, notice, section } from '../../../console/parts.ts';
import type { Demo } from '../../demo.ts';
import { isPlayed, type Receivers } from '../../receivers/start.ts';
import { nameOf, wireText } from '../frame.ts';
import { type Progress, progressOf, stepsOf, verdictOf } from '../progress.ts';
import { factsOf } from '../registration.ts';
import { documentsOf } from './documents.ts';
import { imagesOf } from './images.ts';
import { messagesOf } from './messages.ts';

const VISITS_A_TURN = 500;

/** Newest first, so the patient who has just registered is found at once. */
export async function lastVisitOf(demo: Demo, { globalID }: Registration): Promise<Visit | undefined> {
  for (let before: number | undefined; ; await nextTurn()) {
    const visits = demo.visits({ limit: VISITS_A_TURN, before });
    const found = visits.find(({ registration }) => registration.globalID === globalID);
    if (found || visits.length < VISITS_A_TURN) return found;
    before = visits.at(-1)?.number;
  }
}

export function patientOf(demo: Demo, globalID: string): Registration {
  const registration = demo.registration(globalID);
  if (!registration) throw new NotFoundError(`No patient has the global ID ${quote(globalID)}.`);
  return registration;
}

export const unsentPage = (registration: Registration): Page => ({
  title: `Patient ${registration.globalID}`,
  header: heading(nameOf(registration)),
  body: html`${notice(
    'accent',
    'Nothing has been sent from here.',
    html`This patient came from registrations.xml. Run that file as a <a href="/batch">batch</a> to send it.`,
  )}
  ${factsOf(registration, true)}`,
});

function answersOf({ deliveries }: Progress, { number }: Visit): Html {
  const lines = deliveries.flatMap(({ step, record }, index) => {
    if (!record) return [];
    const line = html`<time>${clockOf(record.time)}</time> <span class="who">${step.system.id}</span>
      ${record.ok ? badge('OK', 'good') : badge('ERROR', 'bad')}
      <span class="what">${step.label} <span class="muted">· ${record.summary}</span></span>`;
    return record.exchange
      ? html`<details id="exchange-${index}">
          <summary class="line">${line}</summary>
          ${wireText(record.exchange.message)} ${wireText(record.exchange.reply || 'There was no reply.')}
        </details>`
      : html`<div class="line">${line}</div>`;
  });
  return section('answers', 'What each system answered', [
    lines.length > 0 ? html`<div class="folds">${lines}</div>` : muted('Nothing yet.'),
    html`<p><a href="/messages/registrations/${number}.zip">Download the HL7 messages as a zip</a></p>`,
  ]);
}

export async function arrivalsPage(
  demo: Demo,
  receivers: Receivers,
  visit: Visit,
  linksToConsole: boolean,
): Promise<Page> {
  // Progress is read first, so that a page which says that all is delivered also shows it all.
  const progress = progressOf(demo, visit);
  const { registration } = visit;
  const played = demo.site.systems.filter(isPlayed);
  const outside = demo.site.systems.filter(({ enabled, builtIn }) => enabled && !builtIn).map(({ id }) => id);
  const arrived = await Promise.all([
    played.some(({ kind }) => kind === 'dcmsystem') && imagesOf(receivers, registration),
    played.some(({ kind }) => kind === 'repository') && documentsOf(receivers, registration, linksToConsole),
    played.some(({ kind }) => kind !== 'repository') && messagesOf(receivers, visit),
  ]);
  return {
    title: `Patient ${registration.globalID}`,
    header: html`${heading(html`${nameOf(registration)} ${progress.isBusy && liveFrom(`/arrivals/${visit.number}`)}`)}
      <div class="patient">${factsOf(registration, true)}</div>`,
    body: html`<article class="card" id="progress" data-region>
        <div class="heading">
          <strong>Deliveries</strong> <span class="muted">${momentOf(visit.time)}</span>
          <span class="end">${verdictOf(progress)}</span>
        </div>
        <div class="inside">${stepsOf(progress)}</div>
      </article>
      ${
        outside.length > 0 &&
        muted(`Only built-in systems show what arrived. For ${outside.join(', ')}, see the answers below.`)
      }
      ${arrived} ${answersOf(progress, visit)}`,
  };
}
