// A document as the console shows it. Its bytes decide how, and never the type that its sender declared.
import type { Buffer } from 'node:buffer';
import { type Content, readAll, readUpTo } from '../base/content.ts';
import { FormatError, NotFoundError, UsageError } from '../base/errors.ts';
import { readDicomFile } from '../dicom/file.ts';
import { type ListedImage, listedImages } from '../dicom/key-objects.ts';
import type { Store } from '../store/store.ts';
import { cdaBodyOf, isPdf, pdfOf, sectionTitlesOf, wrappedIn } from './cda.ts';
import { type DocumentSource, findDocument } from './document-source.ts';
import { type Rows, rowsOf } from './lay-out.ts';
import { drawDicom, type Rendering } from './pictures.ts';
import { attempt } from './unpack.ts';

export interface DocumentView {
  mimeType: string;
  bytes: number;
  /** It is only the start of the document. */
  isCut: boolean;
  /** What `renderDocument` makes of it. */
  rendering?: 'pdf' | 'picture' | undefined;
  facts: [label: string, value: string][];
  rows?: Rows;
  /** The text that a CDA wraps. */
  wrapped?: Rows | undefined;
  /** Those that a KOS lists. */
  images?: ListedImage[];
  /** Why it is not shown. */
  problem?: string;
}

const MAX_SHOWN_BYTES = 64_000_000;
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
  try {
    await drawDicom(content, true);
    return { facts, rendering: 'picture' };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { facts, problem: error.message };
  }
}

export async function viewDocument(
  { source, page, wrappedPage }: { source: DocumentSource; page: number; wrappedPage: number },
  { store }: { store: Store },
): Promise<DocumentView> {
  const { mimeType, content: stored, isCut = false } = await findDocument(source, store, page + wrappedPage > 2);
  const view = { mimeType, bytes: stored.length, isCut, facts: [] };
  if (stored.length > MAX_SHOWN_BYTES) return { ...view, problem: 'It is too large to show here.' };
  const content = await readAll(stored);
  if (isPdf(content)) return { ...view, rendering: 'pdf' };
  if (isDicom(content)) return { ...view, ...(await viewDicom(content)) };
  if (pictureTypeOf(content)) return { ...view, rendering: 'picture' };
  const rows = await rowsOf({ contentType: mimeType, content }, page);
  if (rows.syntax === 'binary') return { ...view, problem: 'It is neither text, a PDF, a picture nor DICOM.' };
  const body = cdaBodyOf(content);
  const inner = wrappedIn(body);
  const wrapped =
    inner.length > 0 && !isPdf(inner) ? await rowsOf({ contentType: '', content: inner }, wrappedPage) : undefined;
  return {
    ...view,
    rows,
    wrapped: wrapped?.total ? wrapped : undefined,
    rendering: isPdf(inner) ? 'pdf' : undefined,
    facts: [['Sections', sectionTitlesOf(body).join(' · ')]],
  };
}

export async function downloadDocument(
  source: DocumentSource,
  { store }: { store: Store },
): Promise<{ content: Content; fileName: string }> {
  const { mimeType, content, isCut } = await findDocument(source, store, true);
  return {
    content,
    fileName: `document${isCut ? '-incomplete' : ''}.${extensionOf(await readUpTo([content], 132), mimeType)}`,
  };
}

/** The PDF or the picture that a document is, or holds. */
export async function renderDocument(source: DocumentSource, { store }: { store: Store }): Promise<Rendering> {
  const found = await findDocument(source, store, true);
  if (found.content.length > MAX_SHOWN_BYTES) throw new UsageError('The document is too large to show. Download it.');
  const content = await readAll(found.content);
  const pdf = pdfOf(content);
  if (pdf) return { content: pdf, mediaType: 'application/pdf' };
  if (isDicom(content)) return drawDicom(content);
  const type = pictureTypeOf(content);
  if (!type) throw new NotFoundError('This document holds neither a PDF nor a picture.');
  return { content, mediaType: `image/${type}` };
}
