// The bytes of documents. None is ever sent under a type that its sender chose, so none can run script in this origin.
import { Buffer } from 'node:buffer';
import { chunksOf, type Content, isFileSlice, webStreamOf } from '../../../core/base/content.ts';
import { NotFoundError, quote, UsageError } from '../../../core/base/errors.ts';
import type { Rendering } from '../../../core/inspect/pictures.ts';
import { bufferOf } from '../../../core/inspect/unpack.ts';
import type { Visit } from '../visit.tsx';
import { imageSourceOf, originKeystore, sourceOf } from './source.ts';

const SANDBOX = "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";
/** A browser's PDF viewer has an origin of its own, and does not start in a sandbox. */
const PDF_POLICY = "script-src 'none'; frame-ancestors 'self'";

function sendBytes(
  { context }: Visit,
  { content, mediaType }: { content: Content; mediaType: string },
  disposition = 'inline',
): Response {
  const body = isFileSlice(content) ? webStreamOf(chunksOf([content])) : (bufferOf(content) as Uint8Array<ArrayBuffer>);
  return context.body(body, 200, {
    'Content-Type': mediaType,
    'Content-Length': String(content.length),
    'Content-Disposition': disposition,
    'Content-Security-Policy': mediaType === 'application/pdf' ? PDF_POLICY : SANDBOX,
    'X-Content-Type-Options': 'nosniff',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Cache-Control': 'no-store',
  });
}

export async function sendDownload(visit: Visit): Promise<Response> {
  const { content, fileName } = await visit.services.inspect('downloadDocument', sourceOf(visit));
  return sendBytes(visit, { content, mediaType: 'application/octet-stream' }, `attachment; filename="${fileName}"`);
}

export const sendRendering = async (visit: Visit): Promise<Response> =>
  sendBytes(visit, await visit.services.inspect('renderDocument', sourceOf(visit)));

function renderImage(visit: Visit, isThumbnail: boolean): Promise<Rendering> {
  const location = visit.query('location');
  const site = imageSourceOf(visit, location);
  if (!site) throw new NotFoundError(`No site or simulator has the Imaging Document Source ${quote(location)}.`);
  const image = {
    studyUid: visit.query('study'),
    seriesUid: visit.query('series'),
    uniqueId: visit.query('instance'),
    repositoryUniqueId: location,
    homeCommunityId: visit.query('homeCommunityId') || undefined,
  };
  return visit.services.inspect('renderImage', { site, keystore: originKeystore(visit), image, isThumbnail });
}

export const sendImage = async (visit: Visit): Promise<Response> => sendBytes(visit, await renderImage(visit, false));

const NO_PREVIEW = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 200" fill="#bbb" font-family="sans-serif" text-anchor="middle">
<text x="100" y="95" font-size="17">No preview</text><text x="100" y="120" font-size="13">Open it to see why</text></svg>`;

export async function sendThumbnail(visit: Visit): Promise<Response> {
  try {
    return sendBytes(visit, await renderImage(visit, true));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return sendBytes(visit, { content: Buffer.from(NO_PREVIEW), mediaType: 'image/svg+xml' });
  }
}
