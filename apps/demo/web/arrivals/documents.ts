// A patient's documents, as a Document Consumer gets them: by a stored query and a retrieve.
import type { Buffer } from 'node:buffer';
import type { Context } from 'hono';
import { html } from 'hono/html';
import { messageOf, NotFoundError } from '../../../../core/base/errors.ts';
import type { Registration } from '../../../../core/demo/registration.ts';
import { readDicomFile } from '../../../../core/dicom/file.ts';
import { cdaBodyOf, isPdf, pdfOf, sectionTitlesOf } from '../../../../core/inspect/cda.ts';
import type { DocumentEntry } from '../../../../core/metadata/plain.ts';
import { sizeOf } from '../../../console/format.ts';
import type { Html } from '../../../console/page.ts';
import { badge, counted, facts, joined, muted, notice, section } from '../../../console/parts.ts';
import type { Receivers } from '../../receivers/start.ts';
import type { Xds } from '../../receivers/xds.ts';
import { cxOf, globalIdentities } from './identities.ts';

const KEY_OBJECT_SELECTION = '1.2.840.10008.5.1.4.1.1.88.59';
const SHOWN = 20;

type Document = Awaited<ReturnType<Xds['retrieve']>>;
type Rows = Parameters<typeof facts>[0];

const isXml = ({ mimeType }: Document): boolean => /[/+]xml\b/i.test(mimeType);

function manifestRows({ archive }: Receivers, content: Buffer): Rows {
  const { dataSet } = readDicomFile(content);
  return dataSet.items('CurrentRequestedProcedureEvidenceSequence').flatMap((study): Rows => {
    const studyUid = study.text('StudyInstanceUID');
    const series = study.items('ReferencedSeriesSequence').map((item) => {
      const [seriesUid, references] = [item.text('SeriesInstanceUID'), item.items('ReferencedSOPSequence')];
      const held = references.filter((reference) =>
        archive.instanceFile({ studyUid, seriesUid, sopInstanceUid: reference.text('ReferencedSOPInstanceUID') }),
      ).length;
      return html`<div>
        A series of ${counted(references.length, 'image')}, to be retrieved from ${item.text('RetrieveAETitle')}
        ${held > 0 && badge(`${held} arrived`, held === references.length ? 'good' : 'warning')}
      </div>`;
    });
    return [
      ['Study Instance UID', studyUid],
      ['Lists', joined(series, '')],
    ];
  });
}

function contentOf(receivers: Receivers, entry: DocumentEntry, document: Document): Html {
  const query = new URLSearchParams({ uniqueId: entry.uniqueId }).toString();
  const body = cdaBodyOf(document.content);
  const isDicom = document.mimeType === 'application/dicom';
  return html`${facts([
      ['Type', entry.typeCode?.display ?? entry.typeCode?.code],
      ['Format', entry.formatCode?.display ?? entry.formatCode?.code],
      ['uniqueId', entry.uniqueId],
      ...(isDicom
        ? manifestRows(receivers, document.content)
        : ([['Sections', sectionTitlesOf(body).join(' · ')]] satisfies Rows)),
    ])}
    <p class="actions">
      ${pdfOf(document.content, body) && html`<a class="button" href="/arrivals/pdf?${query}">Open the PDF</a>`}
      <a class="button quiet" href="/arrivals/document?${query}">
        ${body ? 'View the CDA' : isXml(document) ? 'View the XML' : isDicom ? 'Download the KOS' : 'Download'}
      </a>
    </p>`;
}

async function documentCard(receivers: Receivers, xds: Xds, entry: DocumentEntry): Promise<Html> {
  const content = await xds
    .retrieve(entry.uniqueId)
    .then((document) => html`${contentOf(receivers, entry, document)}`)
    .catch((error: unknown) => notice('bad', 'It cannot be shown.', messageOf(error)));
  return html`<article class="card">
    <div class="heading">
      <h3>
        ${entry.formatCode?.code === KEY_OBJECT_SELECTION && 'Manifest (KOS): '}${entry.title || (entry.formatCode?.display ?? 'Document')}
      </h3>
      <span class="muted">${entry.mimeType} · ${sizeOf(entry.size ?? 0)}</span>
    </div>
    <div class="inside">${content}</div>
  </article>`;
}

export async function documentsOf(
  receivers: Receivers,
  registration: Registration,
  linksToConsole: boolean,
): Promise<Html | false> {
  const { site, xds } = receivers;
  if (!xds) return false;
  const patientIds = new Set(globalIdentities(site, registration).map(cxOf));
  const entries = (await Promise.all([...patientIds].map((id) => xds.findDocuments(id)))).flat();
  const patientId = entries[0]?.patientId;
  const cards = await Promise.all(entries.slice(-SHOWN).map((entry) => documentCard(receivers, xds, entry)));
  return section('documents', `Documents that arrived (${entries.length})`, [
    muted(
      entries.length > 0
        ? 'Found just now by a query of the registry (ITI-18), and retrieved from the repository (ITI-43).'
        : 'A query of the registry (ITI-18) finds none yet.',
    ),
    html`<div class="pairs">${cards}</div>`,
    linksToConsole &&
      patientId &&
      html`<p><a href="${xds.inspectorOf(patientId)}">Inspect the metadata in the console</a></p>`,
    entries.length > SHOWN && muted(`This list is cut to the latest ${SHOWN}.`),
  ]);
}

function retrieve({ req }: Context, { xds }: Receivers): Promise<Document> {
  const uniqueId = req.query('uniqueId');
  if (!xds) throw new NotFoundError('This site has no built-in repository.');
  if (!uniqueId) throw new NotFoundError('Name a document with ?uniqueId=.');
  return xds.retrieve(uniqueId);
}

/** Whatever type its sender declared, a browser shows it as text or saves it, and never runs it. */
export async function sendDocument(context: Context, receivers: Receivers): Promise<Response> {
  const document = await retrieve(context, receivers);
  const isText = isXml(document) || document.mimeType.startsWith('text/');
  const extension = isPdf(document.content) ? 'pdf' : document.mimeType === 'application/dicom' ? 'dcm' : 'bin';
  return context.body(new Uint8Array(document.content), 200, {
    'Content-Type': isText ? 'text/plain; charset=UTF-8' : 'application/octet-stream',
    'Content-Disposition': isText ? 'inline' : `attachment; filename="document.${extension}"`,
    'Content-Security-Policy': "sandbox; default-src 'none'",
    'X-Content-Type-Options': 'nosniff',
  });
}

/** A browser's PDF viewer has an origin of its own. */
export async function sendPdf(context: Context, receivers: Receivers): Promise<Response> {
  const pdf = pdfOf((await retrieve(context, receivers)).content);
  if (!pdf) throw new NotFoundError('This document holds no PDF.');
  return context.body(new Uint8Array(pdf), 200, {
    'Content-Type': 'application/pdf',
    'Content-Disposition': 'inline; filename="document.pdf"',
    'Content-Security-Policy': "script-src 'none'; frame-ancestors 'none'",
    'X-Content-Type-Options': 'nosniff',
  });
}
