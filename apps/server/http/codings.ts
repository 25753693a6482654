// Compressed bodies: RFC 9110 8.4.1, and RFC 9112 7.2 for the same codings in Transfer-Encoding.
import type { Context } from 'hono';
import { CODINGS, decompressed } from '../../../core/base/codings.ts';
import { quote, UsageError } from '../../../core/base/errors.ts';

export class CodingError extends UsageError {
  override name = 'CodingError';
  readonly status: 400 | 415;

  constructor(message: string, status: 400 | 415) {
    super(message);
    this.status = status;
  }
}

/** The coding of a request's body, if it has one. */
export function codingOf({ req }: Context): string | undefined {
  const [content, transfer] = [req.header('content-encoding'), req.header('transfer-encoding')];
  if (!content && !transfer) return undefined;
  const codings = `${content ?? ''},${transfer ?? ''}`
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((name) => name && name !== 'identity' && name !== 'chunked');
  const [coding, second] = codings;
  if (coding && (second || !CODINGS.includes(coding)))
    throw new CodingError(
      `The Content-Encoding ${quote(codings.join(', '))} is not supported; use gzip, deflate or br, or send the body as it is.`,
      415,
    );
  return coding;
}

export const decoded = (chunks: AsyncGenerator<Uint8Array>, coding: string): AsyncGenerator<Uint8Array> =>
  decompressed(
    chunks,
    coding,
    (reason) => new CodingError(`The body is not the ${coding} that its headers declare: ${reason}.`, 400),
  );
