// A document as the console shows it. Its bytes decide how, and never the type that its sender declared.
import type { Buffer } from 'node:buffer';
import { type Content, readAll, readUpTo } from '../base/content.ts';
import { FormatError, NotFoundError, UsageError } from '../base/errors.ts';
import type { Site } from '../cache/site-file.ts';
import { TRANSACTIONS, WADO } from '../catalog/transactions.ts';
import { type ImageRequest, retrieveImages } from '../client/retrieve.ts';
import { retrieveByWado } from '../client/wado.ts';
import { readDicomFile } from '../dicom/file.ts';
import { type ListedImage, listedImages } from '../dicom/key-objects.ts';
import { renderPicture } from '../dicom/render.ts';
import type { Store } from '../store/store.ts';
import { cdaBodyOf, isPdf, pdfOf, sectionTitlesOf } from './cda.ts';
import { CONSOLE_TIMEOUT_MS, type DocumentSource, findDocument, onlyDocument } from './document-source.ts';
import { type Rows, rowsOf } from './lay-out.ts';
import { attempt } from './unpack.ts';

export interface DocumentView {
  mimeType: string;
  bytes: number;
  /** Of the file that a download gives. */
  extension: string;
  /** What `renderDocument` makes of it. */
  rendering?: 'pdf' | 'picture' | undefined;
  facts: [label: string, value: string][];
  rows?: Rows;
  /** Those that a KOS lists. */
  images?: ListedImage[];
  /** Why it is not shown. */
  problem?: string;
}

const MAX_SHOWN_BYTES = 64_000_000;
const THUMBNAIL = { rows: 256, columns: 256 };
const DICOM_FACTS = [
  'PatientName',
  'PatientID',
  'StudyDescription',
  'StudyDate',
  'AccessionNumber',
  'Modality',
  'StudyInstanceUID',
] as const;

const SIGNATURES: [RegExp, type: string][] = [
  [/^\x89PNG\r\n/, 'png'],
  [/^\xff\xd8\xff/, 'jpeg'],
  [/^GIF8[79]a/, 'gif'],
];

const pictureTypeOf = (content: Buffer): string | undefined =>
  SIGNATURES.find(([signature]) => signature.test(content.toString('latin1', 0, 8)))?.[1];

const isDicom = (content: Buffer): boolean => content.toString('latin1', 128, 132) === 'DICM';

function extensionOf(start: Buffer, mimeType: string): string {
  const byType = /[/+]xml\b/i.test(mimeType) ? 'xml' : /^text\//i.test(mimeType) ? 'txt' : 'bin';
  return isPdf(start) ? 'pdf' : isDicom(start) ? 'dcm' : (pictureTypeOf(start) ?? byType);
}

async function viewDicom(content: Buffer): Promise<Pick<DocumentView, 'facts'> & Partial<DocumentView>> {
  const file = await attempt(() => readDicomFile(content));
  if (file instanceof FormatError) return { facts: [], problem: `It is a damaged DICOM file: ${file.message}.` };
  const facts = DICOM_FACTS.map((name): [string, string] => [name, file.dataSet.text(name)]);
  const images = listedImages(file.dataSet);
  if (images.length > 0 && !file.dataSet.bytes('PixelData')) return { facts, images };
  const picture = await attempt(() => renderPicture(content, 'image/png', THUMBNAIL));
  return picture instanceof FormatError
    ? { facts, problem: `It cannot be drawn: ${picture.message}.` }
    : { facts, rendering: 'picture' };
}

export async function viewDocument(
  { source, page }: { source: DocumentSource; page: number },
  { store }: { store: Store },
): Promise<DocumentView> {
  const { mimeType, content: stored } = await findDocument(source, store, page > 1);
  const view = {
    mimeType,
    bytes: stored.length,
    extension: extensionOf(await readUpTo([stored], 132), mimeType),
    facts: [],
  };
  if (stored.length > MAX_SHOWN_BYTES) return { ...view, problem: 'It is too large to show here.' };
  const content = await readAll(stored);
  if (isPdf(content)) return { ...view, rendering: 'pdf' };
  if (isDicom(content)) return { ...view, ...(await viewDicom(content)) };
  if (pictureTypeOf(content)) return { ...view, rendering: 'picture' };
  const rows = await rowsOf({ contentType: mimeType, content }, page);
  if (rows.syntax === 'binary') return { ...view, problem: 'It is neither text, a PDF, a picture nor DICOM.' };
  const body = cdaBodyOf(content);
  return {
    ...view,
    rows,
    rendering: pdfOf(content, body) && 'pdf',
    facts: [['Sections', sectionTitlesOf(body).join(' · ')]],
  };
}

export interface Served {
  content: Content;
  /** One of a few types that cannot run script, or for a download a file's extension. */
  type: string;
}

export async function downloadDocument(source: DocumentSource, { store }: { store: Store }): Promise<Served> {
  const { mimeType, content } = await findDocument(source, store, true);
  return { content, type: extensionOf(await readUpTo([content], 132), mimeType) };
}

async function drawn(part10: Buffer, isThumbnail = false): Promise<Served> {
  const picture = await attempt(() => renderPicture(part10, 'image/png', isThumbnail ? THUMBNAIL : {}));
  if (picture instanceof FormatError) throw new UsageError(`The image cannot be drawn: ${picture.message}.`);
  return { content: picture, type: 'image/png' };
}

/** The PDF or the picture that a document is, or holds. */
export async function renderDocument(source: DocumentSource, { store }: { store: Store }): Promise<Served> {
  const found = await findDocument(source, store, true);
  if (found.content.length > MAX_SHOWN_BYTES) throw new UsageError('The document is too large to show. Download it.');
  const content = await readAll(found.content);
  const pdf = pdfOf(content);
  if (pdf) return { content: pdf, type: 'application/pdf' };
  if (isDicom(content)) return drawn(content);
  const type = pictureTypeOf(content);
  if (!type) throw new NotFoundError('This document holds neither a PDF nor a picture.');
  return { content, type: `image/${type}` };
}

/** By RAD-69 or RAD-75, or by WADO from a site that has nothing else. */
export async function renderImage({
  site,
  image,
  isThumbnail,
}: {
  site: Site;
  image: ImageRequest;
  isThumbnail: boolean;
}): Promise<Served> {
  const connection = { site, timeoutMs: CONSOLE_TIMEOUT_MS };
  const has = (code: string): boolean => site.transactions.some(({ name }) => name === code);
  const hasSoap =
    site.repositories.length > 0 ||
    (['ret.ids', 'ret.iig', 'xcr.ids'] as const).some((name) => has(TRANSACTIONS[name].code));
  const retrieve = !hasSoap && has(WADO.code) ? retrieveByWado : retrieveImages;
  return drawn((await onlyDocument(site, retrieve(connection, [image]))).content, isThumbnail);
}
