// The body of an HTTP reply, with any compression undone, and no larger than the limits allow.
import { Buffer, constants } from 'node:buffer';
import type { Dispatcher } from 'undici';
import { CODINGS, decompressed } from '../base/codings.ts';
import { FormatError, quote } from '../base/errors.ts';
import { bodyLimit, limitOf, limits, MEGABYTE } from '../base/limits.ts';

type Reply = Dispatcher.ResponseData;

/** A proxy may repeat the header. */
export function contentTypeOf({ headers }: Reply): string {
  const given = headers['content-type'];
  return (Array.isArray(given) ? given[0] : given) ?? '';
}

/** Some servers put their charset in this header, so what is not known to compress is taken not to. */
function codingOf({ headers }: Reply): string | undefined {
  const coding = headers['content-encoding']?.toString().trim().toLowerCase();
  return coding && /gzip|deflate|compress|^br$|zstd/.test(coding) ? coding : undefined;
}

/** No coding is asked for, but without an Accept-Encoding any may be sent (RFC 9110, 12.5.3). */
async function* decoded({ body }: Reply, coding: string): AsyncGenerator<Uint8Array> {
  const miscoded = (reason: string): Error =>
    new FormatError(`its Content-Encoding is ${coding}, but its body is not: ${reason}`);
  // An error may come before anyone reads.
  body.on('error', () => undefined);
  try {
    if (!CODINGS.includes(coding))
      throw new FormatError(`its Content-Encoding is ${quote(coding)}; it may be gzip, deflate or br`);
    yield* decompressed(body[Symbol.asyncIterator](), coding, miscoded);
  } finally {
    body.destroy();
  }
}

export async function* chunksOfReply(reply: Reply): AsyncGenerator<Uint8Array> {
  const coding = codingOf(reply);
  // Unlike a request, a reply that is no MIME package need not be XML: it may be an image.
  const limit = bodyLimit(/^[^;]*xml\s*(?:;|$)/i.test(contentTypeOf(reply)));
  let room = limits()[limit] * MEGABYTE;
  for await (const chunk of (coding ? decoded(reply, coding) : reply.body) as AsyncIterable<Uint8Array>) {
    if ((room -= chunk.length) < 0) throw new FormatError(`it is too long; ${limitOf(limit)}`);
    yield chunk;
  }
}

export async function bufferReply(reply: Reply): Promise<Buffer> {
  const declared = Number(reply.headers['content-length']);
  // No limit is lower.
  if (declared <= MEGABYTE && !codingOf(reply)) return Buffer.from(await reply.body.arrayBuffer());
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunksOfReply(reply)) {
    if ((length += chunk.length) > constants.MAX_LENGTH) throw new FormatError('it is too long to be held in memory');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, length);
}
