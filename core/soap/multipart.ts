import type { Reserve } from '../base/arena.ts';
import { type Content, isFileSlice, readAll, slice } from '../base/content.ts';
import { FormatError, quote } from '../base/errors.ts';
import { limitOf, limits, MEGABYTE } from '../base/limits.ts';
import { findDelimiters } from './delimiters.ts';
import { MAX_HEADER_BYTES, tokenIn } from './media-type.ts';
import { decodeBase64, decodeQuotedPrintable } from './transfer-encoding.ts';

export { decodeBase64 };

export interface MimePart {
  /** By lower-case name. */
  headers: Map<string, string>;
  content: Content;
}

const UNENCODED = ['binary', '8bit', '7bit', ''];

const latin1 = async (content: Content, start: number, end: number): Promise<string> =>
  (await readAll(slice(content, start, end))).toString('latin1');

/** Header lines, as in MIME and HTTP, by lower-case name. */
export function parseHeaders(block: string): Map<string, string> {
  const headers = new Map<string, string>();
  for (const line of block.replace(/\r?\n[ \t]+/g, ' ').split(/\r?\n/)) {
    if (!line.trim()) continue;
    const colon = line.indexOf(':');
    if (colon < 1)
      throw new FormatError(`the header line ${quote(line)} has no colon; an empty line must end the headers`);
    headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim());
  }
  return headers;
}

/** How many more bytes of one message may be decoded, which is done in memory. */
interface Room {
  bytes: number;
  reserve: Reserve | undefined;
}

async function decodeTransfer(content: Content, encoding: string, number: number, room: Room): Promise<Content> {
  if (encoding !== 'base64' && encoding !== 'quoted-printable')
    throw new FormatError(`MIME part ${number} has the Content-Transfer-Encoding ${quote(encoding)}; use binary`);
  room.bytes -= content.length;
  if (room.bytes < 0)
    throw new FormatError(
      `MIME part ${number} is in ${encoding}, and for a message's encoded parts ${limitOf('envelopeMegabytes')}. Send it as binary`,
    );
  if (isFileSlice(content)) room.reserve?.(content.length);
  const encoded = await readAll(content);
  const bytes = encoding === 'base64' ? decodeBase64(encoded.toString('latin1')) : decodeQuotedPrintable(encoded);
  if (!bytes) throw new FormatError(`MIME part ${number} is declared as ${encoding}, but is not`);
  return bytes;
}

async function readPart(raw: Content, number: number, room: Room): Promise<MimePart> {
  const head = await latin1(raw, 0, MAX_HEADER_BYTES);
  // RFC 2046, 5.1.1: a part with no content may end with its last header line, and need not have one.
  const emptyLine = /(?:^|\n)\r?\n/.exec(head) ?? (head.length === raw.length ? /(?:^|\n)$/.exec(head) : null);
  if (!emptyLine)
    throw new FormatError(`MIME part ${number} has no empty line after its headers, within ${MAX_HEADER_BYTES} bytes`);
  const headers = parseHeaders(head.slice(0, emptyLine.index));
  const encoding = tokenIn(headers.get('content-transfer-encoding') ?? '').toLowerCase();
  const content = slice(raw, emptyLine.index + emptyLine[0].length);
  return {
    headers,
    content: UNENCODED.includes(encoding) ? content : await decodeTransfer(content, encoding, number, room),
  };
}

/** Splits a multipart body into views of it: a part's bytes are neither copied nor, when on disk, loaded. */
export async function splitMultipart(body: Content, boundary: string, reserve?: Reserve): Promise<MimePart[]> {
  const [first, ...others] = await findDelimiters(body, boundary);
  if (!first)
    throw new FormatError(
      `the MIME boundary ${quote(boundary)} of the Content-Type does not start any line of the body`,
    );
  if (!others.at(-1)?.isLast)
    throw new FormatError(`the MIME body is cut short: it lacks the closing boundary ${quote(`--${boundary}--`)}`);
  const parts: MimePart[] = [];
  const room = { bytes: limits().envelopeMegabytes * MEGABYTE, reserve };
  let start = first.end;
  for (const delimiter of others) {
    parts.push(await readPart(slice(body, start, Math.max(start, delimiter.start)), parts.length + 1, room));
    start = delimiter.end;
  }
  return parts;
}
