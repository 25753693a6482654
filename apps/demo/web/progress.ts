// How far a registration or a batch has come.
import { html } from 'hono/html';
import type { DeliveryRecord, Run } from '../../../core/demo/records.ts';
import type { Visit } from '../../../core/demo/visit.ts';
import { grouped, momentOf } from '../../console/format.ts';
import type { Html } from '../../console/page.ts';
import { badge, counted, muted, notice, table, type Tone } from '../../console/parts.ts';
import type { Demo } from '../demo.ts';
import { nameOf } from './frame.ts';

export type Deliveries = ReturnType<Demo['deliveriesOf']>;

export interface Progress {
  deliveries: Deliveries;
  run: Run | undefined;
  /** More deliveries are to be expected. */
  isBusy: boolean;
}

export function progressOf(demo: Demo, visit: Visit): Progress {
  const deliveries = demo.deliveriesOf(visit);
  const run = demo.run(visit.runId);
  // A run that is resumed tries the failed ones again.
  return { deliveries, run, isBusy: run?.state === 'running' && deliveries.some(({ record }) => !record?.ok) };
}

function markOf(record: DeliveryRecord | undefined): [Tone, sign: string, meaning: string] {
  if (!record) return ['plain', '○', 'waiting'];
  if (!record.ok) return ['bad', '✕', 'failed'];
  return record.warnings?.length ? ['warning', '✓', 'delivered with a warning'] : ['good', '✓', 'delivered'];
}

export function verdictOf({ deliveries, isBusy }: Progress): Html {
  const delivered = deliveries.filter(({ record }) => record?.ok).length;
  const failed = deliveries.filter(({ record }) => record?.ok === false).length;
  const tally = `${delivered} of ${deliveries.length} delivered`;
  if (failed > 0) return badge(`${tally}, ${failed} failed`, 'bad');
  if (delivered === deliveries.length) return badge(tally, 'good');
  return isBusy ? badge(tally, 'accent') : badge(`Stopped: ${tally}`, 'warning');
}

const resumeForm = ({ id }: Run, explanation: string): Html =>
  html`<form class="actions" method="post" action="/batch/${id}/resume">
    <button>Resume</button><span class="muted">${explanation}</span>
  </form>`;

/** A dead system fails each of its steps for one cause, which is said once. */
function remarksOf(deliveries: Deliveries): Html[] {
  const remarks = new Map<string, { tone: Tone; systemId: string; labels: string[]; text: string }>();
  for (const { step, record } of deliveries) {
    const add = (tone: Tone, text: string): void => {
      const key = JSON.stringify([step.system.id, text]);
      const labels = [...(remarks.get(key)?.labels ?? []), step.label];
      remarks.set(key, { tone, systemId: step.system.id, labels, text });
    };
    if (record?.ok === false) add('bad', record.summary);
    for (const warning of record?.warnings ?? []) add('warning', warning);
  }
  return [...remarks.values()].map(({ tone, systemId, labels, text }) =>
    notice(tone, `${systemId} (${labels.join('; ')}):`, text),
  );
}

/** Each system's steps, and below them the causes and warnings. */
export function stepsOf({ deliveries, run, isBusy }: Progress): Html {
  const columns = [...new Set(deliveries.map(({ step }) => step.system.id))].map((id) => {
    const items = deliveries
      .filter(({ step }) => step.system.id === id)
      .map(({ step, record }) => {
        const [tone, sign, meaning] = markOf(record);
        return html`<li class="step ${tone}" title="${record?.summary}">
          <span class="mark" role="img" aria-label="${meaning}">${sign}</span>${step.label}
        </li>`;
      });
    return html`<div>
      <strong>${id}</strong>
      <ul>
        ${items}
      </ul>
    </div>`;
  });
  return html`<div class="systems" ${isBusy && deliveries.some(({ record }) => !record) && 'data-busy'}>${columns}</div>
    ${columns.length === 0 && muted('No enabled system takes anything.')} ${remarksOf(deliveries)}
    ${run?.kind === 'form' && run.state === 'incomplete' && resumeForm(run, 'Sends only what was not acknowledged.')}`;
}

export function visitCard(demo: Demo, visit: Visit): Html {
  const progress = progressOf(demo, visit);
  const { registration, number, time } = visit;
  const batch = progress.run?.kind === 'batch' ? ` · ${progress.run.name}` : '';
  return html`<article class="card" id="registration-${number}">
    <div class="heading">
      <h3><a href="/arrivals/${number}">${nameOf(registration)}</a></h3>
      <span class="muted">ID <bdi>${registration.globalID}</bdi> · ${momentOf(time)}${batch}</span>
      <span class="end">${verdictOf(progress)}</span>
    </div>
    <div class="inside">${stepsOf(progress)}</div>
  </article>`;
}

function badRowsOf({ id, badRows, badRowCount }: Run): Html {
  return html`<details id="bad-rows-${id}" ${badRowCount <= 10 && 'open'}>
    <summary>${badge(`${counted(badRowCount, 'bad row')}, not sent`, 'bad')}</summary>
    ${table(
      ['Line', 'Cause'],
      badRows.map(({ line, error }) => [line, error]),
    )}
    ${badRowCount > badRows.length && muted(`This list is cut to the first ${badRows.length}.`)}
  </details>`;
}

const STATES: Record<Run['state'], Html> = {
  running: badge('Running', 'accent'),
  complete: badge('Complete', 'good'),
  incomplete: badge('Incomplete', 'bad'),
};

export function batchCard(run: Run): Html {
  const { id, name, startedAt, intervalSeconds, rows, rowsDone, tallies, state } = run;
  const bySystem = tallies.map(({ systemId, succeeded, failed, cause }) => [
    systemId,
    grouped(succeeded),
    failed > 0 ? badge(grouped(failed), 'bad') : '0',
    cause,
  ]);
  return html`<article class="card" id="batch-${id}" ${state === 'running' && 'data-busy'}>
    <div class="heading">
      <h3>${name}</h3>
      <span class="muted">
        ${grouped(rowsDone)} of ${grouped(rows)} rows · ${intervalSeconds} s apart · ${momentOf(startedAt)}
      </span>
      <span class="end">${STATES[state]}</span>
    </div>
    <div class="inside">
      ${
        state !== 'complete' &&
        html`<progress max="${Math.max(rows, 1)}" value="${rowsDone}" aria-label="Rows done"></progress>`
      }
      ${bySystem.length > 0 && table(['System', 'Succeeded', 'Failed', 'First cause'], bySystem)}
      ${run.badRowCount > 0 && badRowsOf(run)}
      ${state === 'incomplete' && resumeForm(run, 'Goes on with the batch, and repeats nothing that was acknowledged.')}
    </div>
  </article>`;
}

/** The form's registrations are runs too, so batches are looked for among many. */
const RUNS_SEARCHED = 2000;

export function recentBatches(demo: Demo, limit: number): { batches: Run[]; isCut: boolean } {
  const all = demo.runs(RUNS_SEARCHED).filter(({ kind }) => kind === 'batch');
  // One that is at work stays in sight, however many were started after it.
  const batches = all.filter(({ state }, index) => index < limit || state === 'running');
  return { batches, isCut: batches.length < all.length };
}
