// Undoes the compression of an HTTP body: RFC 9110 8.4.1.
import { messageOf } from './errors.ts';

export const CODINGS = ['gzip', 'x-gzip', 'deflate', 'br'];

/** `coding` is one of `CODINGS`. `miscoded` makes the error for bytes that are not in it; those of `chunks` pass as they are. */
export async function* decompressed(
  chunks: AsyncIterableIterator<Uint8Array>,
  coding: string,
  miscoded: (reason: string) => Error,
): AsyncGenerator<Uint8Array> {
  const [zlib, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream/promises')]);
  const first = await chunks.next();
  if (first.done) return;
  const [start = 0] = first.value;
  // .NET's "deflate" lacks zlib's header, whose first byte ends in 8. Senders also mix up the two names.
  const isBare = coding === 'deflate' && start !== 0x1f && (start & 0x0f) !== 8;
  const decoder =
    coding === 'br' ? zlib.createBrotliDecompress() : isBare ? zlib.createInflateRaw() : zlib.createUnzip();
  let failure: unknown;
  async function* all(head: Uint8Array): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* chunks;
    } catch (error) {
      throw (failure = error);
    }
  }
  pipeline(all(first.value), decoder).catch(() => undefined);
  try {
    yield* decoder;
  } catch (error) {
    if (error === failure) throw error;
    throw miscoded(messageOf(error));
  }
}
