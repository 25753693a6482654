// Takes a logged or pasted message apart, as far as it goes: the broken ones are those that people look at.
import { Buffer } from 'node:buffer';
import { decodeText, guessCharset, sniffCharset } from '../base/charset.ts';
import { readAll } from '../base/content.ts';
import { FormatError } from '../base/errors.ts';
import { parseMediaType } from '../soap/media-type.ts';
import { splitMultipart } from '../soap/multipart.ts';
import { splitCapture } from '../validate/capture.ts';
import { declaredEncoding } from '../xml/parse.ts';

export interface Message {
  /** The HTTP head. Without it, the body may start with one. */
  headers?: string | undefined;
  body: Uint8Array | string;
  /** The log holds only its start. */
  isCut?: boolean;
}

export interface Part {
  contentId: string;
  contentType: string;
  content: Buffer;
  /** The message ends inside it. */
  isCut?: boolean | undefined;
}

export interface Unpacked {
  head: string;
  /** The SOAP envelope of a multipart message, else the whole body. */
  main: Part;
  /** All MIME parts, the main one among them. */
  parts: Part[];
  /** What is wrong with the packaging. */
  problem?: string | undefined;
}

export const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Gives the error in place of the result when bytes are not what they should be. */
export async function attempt<Result>(read: () => Result | Promise<Result>): Promise<Result | FormatError> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
}

const bare = (contentId = ''): string => contentId.replace(/^<|>$/g, '');

async function unpackBody(contentType: string, body: Buffer, isCut = false): Promise<Omit<Unpacked, 'head'>> {
  const whole = { main: { contentId: '', contentType, content: body, isCut }, parts: [] };
  const { type, parameters } = parseMediaType(contentType);
  const boundary = type.startsWith('multipart/') && parameters.get('boundary');
  if (!boundary) return whole;
  let found = await attempt(() => splitMultipart(body, boundary));
  const problem = found instanceof FormatError ? found.message : undefined;
  // A body that was cut short still has its first parts.
  if (problem)
    found = await attempt(() => splitMultipart(Buffer.concat([body, Buffer.from(`\r\n--${boundary}--`)]), boundary));
  if (found instanceof FormatError) return { ...whole, problem };
  const parts = await Promise.all(
    found.map(async ({ headers, content }, index, { length }) => ({
      contentId: bare(headers.get('content-id')),
      contentType: headers.get('content-type') ?? '',
      content: await readAll(content),
      isCut: problem !== undefined && index === length - 1,
    })),
  );
  const main = parts.find(({ contentId }) => contentId === bare(parameters.get('start'))) ?? parts[0] ?? whole.main;
  return { main, parts, problem: isCut ? undefined : problem };
}

export async function unpack({ headers, body, isCut }: Message): Promise<Unpacked> {
  // Text is already decoded: a byte-order mark overrides the encoding that it may declare.
  const bytes = typeof body === 'string' ? Buffer.from(body.replace(/^\ufeff?/, '\ufeff')) : bufferOf(body);
  const contentType = /^content-type:[ \t]*(.*)/im.exec(headers ?? '')?.[1];
  if (headers && contentType && typeof body !== 'string')
    return { head: headers, ...(await unpackBody(contentType, bytes, isCut)) };
  const capture = await attempt(() => splitCapture(bytes));
  if (capture instanceof FormatError) return { head: headers ?? '', ...(await unpackBody('', bytes)) };
  return { head: headers || capture.head, ...(await unpackBody(capture.contentType, capture.body)) };
}

/** In the encoding that it names, or else in one that can show it. */
export async function textOf({ contentType, content }: Omit<Part, 'contentId'>): Promise<string> {
  const named =
    sniffCharset(content) ?? parseMediaType(contentType).parameters.get('charset') ?? declaredEncoding(content);
  const text = await attempt(() => decodeText(content, named ?? 'utf-8', ''));
  return text instanceof FormatError ? decodeText(content, guessCharset(content), '') : text;
}

/** Text has no zeros, but for those of UTF-16, and few other control characters. */
// eslint-disable-next-line no-control-regex
export const isBinary = (text: string): boolean => /\0|(?:[\x01-\x08\x0e-\x1a].*){4}/s.test(text.slice(0, 500));
