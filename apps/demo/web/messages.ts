// Captured HL7 messages as zips: the site's own in ROOT/messages, and new ones made from the stored exchanges.
import { Buffer } from 'node:buffer';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Zip, ZipPassThrough } from 'fflate';
import type { Context } from 'hono';
import { html } from 'hono/html';
import { NotFoundError } from '../../../core/base/errors.ts';
import { entriesOf } from '../../../core/base/files.ts';
import { findPath } from '../../../core/demo/config/paths.ts';
import type { Run } from '../../../core/demo/records.ts';
import { lanesOf } from '../../../core/demo/steps.ts';
import type { Visit } from '../../../core/demo/visit.ts';
import { frame } from '../../../core/hl7/mllp.ts';
import { encodeExactly } from '../../../core/hl7/quick.ts';
import { grouped, momentOf, sizeOf } from '../../console/format.ts';
import type { Html, Page } from '../../console/page.ts';
import { code, heading, joined, muted, section, table } from '../../console/parts.ts';
import { wholeNumber } from '../../console/requests.ts';
import type { Demo } from '../demo.ts';
import { nameOf } from './frame.ts';
import { recentBatches } from './progress.ts';
import { findInRoot, rootOf } from './root.ts';

const LISTED = 50;
const FILES_LISTED = 1000;
/** A zip without the 64-bit extension holds 65,535 entries, so a large batch comes in parts. */
const MAX_ENTRIES = 60_000;

function rowsPerZip({ site }: Demo): number {
  const steps = lanesOf(site).flatMap((lane) => lane.steps);
  const messages = steps.filter(({ kind }) => !['store', 'manifest', 'docset'].includes(kind));
  return Math.ceil(MAX_ENTRIES / Math.max(messages.length, 1));
}

const partsOf = (demo: Demo, { rows }: Run): number => Math.max(1, Math.ceil(rows / rowsPerZip(demo)));

const exchangesOf = (demo: Demo, visit: Visit): { name: string; message: string; time: number }[] =>
  demo
    .deliveriesOf(visit)
    .flatMap(({ record }) => (record?.exchange ? { ...record.exchange, time: record.time } : []))
    .sort((a, b) => a.time - b.time);

/** Version 2 is in the character set that MSH-18 names. Version 3 goes by SOAP, and has no MLLP frame. */
function asSent(message: string): Buffer {
  if (!message.startsWith('MSH')) return Buffer.from(message);
  const declared = message.split('\r', 1)[0]?.split('|')[17];
  return frame(declared ? encodeExactly(message, declared) : Buffer.from(message));
}

async function* zipOf(demo: Demo, numbers: number[]): AsyncGenerator<Buffer> {
  const written: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    written.push(chunk);
  });
  let count = 0;
  for (const number of numbers) {
    const visit = demo.visit(number);
    for (const { name, message, time } of visit ? exchangesOf(demo, visit) : []) {
      const entry = new ZipPassThrough(`HL7-${++count}-${name.replace(/[^\p{L}\p{N}()_-]/gu, '_')}.txt`);
      entry.mtime = time;
      zip.add(entry);
      entry.push(asSent(message), true);
    }
    if (written.length > 0) yield Buffer.concat(written.splice(0));
    await nextTurn();
  }
  zip.end();
  yield Buffer.concat(written);
}

const sendZip = (context: Context, name: string, chunks: AsyncIterable<Buffer>): Response =>
  context.body(Readable.toWeb(Readable.from(chunks, { objectMode: false })) as ReadableStream, 200, {
    'Content-Type': 'application/zip',
    'Content-Disposition': `attachment; filename="${name}.zip"`,
  });

export function sendVisitZip(context: Context, demo: Demo): Response {
  const number = parseInt(context.req.param('file') ?? '');
  if (!demo.visit(number)) throw new NotFoundError(`There is no registration ${number}.`);
  return sendZip(context, `registration-${number}`, zipOf(demo, [number]));
}

export function sendBatchZip(context: Context, demo: Demo): Response {
  const id = parseInt(context.req.param('file') ?? '');
  const run = demo.run(id);
  if (!run) throw new NotFoundError(`There is no batch ${id}.`);
  const [part, parts, rows] = [wholeNumber(context.req.query('part')) ?? 1, partsOf(demo, run), rowsPerZip(demo)];
  if (part < 1 || part > parts) throw new NotFoundError(`Batch ${id} has no part ${part}; its last is ${parts}.`);
  // Only the numbers are taken now, so that a slow download keeps no snapshot of the store open.
  const numbers: number[] = [];
  for (const { number } of demo.visitsOfRun(id)) if (numbers.push(number) === part * rows) break;
  const name = parts > 1 ? `batch-${id}-part-${part}` : `batch-${id}`;
  return sendZip(context, name, zipOf(demo, numbers.slice((part - 1) * rows)));
}

function batchLinks(demo: Demo, run: Run): Html {
  const parts = partsOf(demo, run);
  const path = `/messages/batches/${run.id}.zip`;
  return parts === 1
    ? html`<a href="${path}">batch-${run.id}.zip</a>`
    : joined(Array.from({ length: parts }, (_, at) => html`<a href="${path}?part=${at + 1}">part ${at + 1}</a>`));
}

function savedZips(root: string): Html | false {
  const names = entriesOf(findPath(root, 'messages')).flatMap(({ name }) => (/\.zip$/i.test(name) ? name : []));
  const rows = names.slice(0, FILES_LISTED).flatMap((name) => {
    const file = findInRoot(root, join('messages', name));
    return file ? [[html`<a href="/messages/${encodeURIComponent(name)}">${name}</a>`, sizeOf(file.size)]] : [];
  });
  return (
    rows.length > 0 &&
    section('saved', 'Saved in ROOT/messages', [
      table(['Zip', 'Size'], rows),
      names.length > FILES_LISTED && muted(`This list is cut to the first ${grouped(FILES_LISTED)}.`),
    ])
  );
}

export function messagesPage(demo: Demo): Page {
  const visits = demo.visits({ limit: LISTED + 1 });
  const { batches, isCut } = recentBatches(demo, LISTED);
  const visitRows = visits
    .slice(0, LISTED)
    .map((visit) => [
      html`<a class="nowrap" href="/messages/registrations/${visit.number}.zip">registration-${visit.number}.zip</a>`,
      nameOf(visit.registration),
      visit.registration.globalID,
      exchangesOf(demo, visit).length,
      momentOf(visit.time),
    ]);
  const batchRows = batches.map((run) => [batchLinks(demo, run), run.name, grouped(run.rows), momentOf(run.startedAt)]);
  return {
    title: 'Messages',
    header: heading(
      'Captured HL7 messages',
      html`Each zip has a file for each message, such as ${code('HL7-1-ITI8(A04).txt')}, with its MLLP framing bytes.`,
    ),
    body: html`${savedZips(rootOf(demo.site.folder))}
    ${
      batches.length > 0 &&
      section('batches', 'By batch', [
        table(['Zip', 'File', 'Rows', 'Started'], batchRows),
        isCut && muted(`This list is cut to the latest ${LISTED}.`),
      ])
    }
    ${section('registrations', 'By registration', [
      visits.length > 0
        ? table(['Zip', 'Patient', 'Global ID', 'Messages', 'Sent'], visitRows)
        : muted('Nothing has been sent yet.'),
      visits.length > LISTED &&
        muted(html`This list is cut to the latest ${LISTED}. <a href="/pdq">Search</a> for an earlier patient.`),
    ])}`,
  };
}
