// A SOAP request's body, on its way from the socket to a worker.
import { Buffer } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Context } from 'hono';
import type { Refusal } from '../../../core/actors/refusal.ts';
import { isFileSlice, join as joinBytes } from '../../../core/base/content.ts';
import { OutOfRoomError } from '../../../core/base/errors.ts';
import { bodyLimit, limitOf, type Limits, MEGABYTE } from '../../../core/base/limits.ts';
import { MAX_BYTES_IN_MEMORY, spoolChunks } from '../../../core/base/spool.ts';
import { MAX_SMALL_BYTES, type Share } from '../../../workers/queue.ts';
import type { Transferred } from '../../../workers/transfer.ts';
import { CodingError, codingOf, decoded } from './codings.ts';
import { paced, StallError, unlessStalled } from './pace.ts';
import type { Platform } from './platform.ts';

export interface Reception {
  platform: Platform;
  limits: Limits;
  spool: string;
}

export interface Received {
  /** In memory when small, else in a file in the spool, which the caller removes. Of a refused body, only its start. */
  body: Transferred;
  refusal?: Refusal;
}

/** Enough for a SOAP header, which the reply and the event log need. */
const START_BYTES = 16 * 1024;

class SizeError extends Error {}

function refusalFor(error: unknown): Refusal {
  if (error instanceof OutOfRoomError) return { message: error.message, status: 507 };
  if (error instanceof CodingError) return { message: error.message, status: error.status };
  if (error instanceof StallError) return { message: error.message, status: 408 };
  if (error instanceof SizeError) return { message: error.message, status: 413 };
  throw error;
}

async function discard(chunks: AsyncGenerator<Uint8Array>): Promise<void> {
  while (!(await chunks.next().catch(() => ({ done: true }))).done);
}

async function receiveStream(
  context: Context,
  share: Share,
  { platform, limits, spool }: Reception,
): Promise<Received> {
  const isMultipart = /^\s*multipart\//i.test(context.req.header('content-type') ?? '');
  const limit = bodyLimit(!isMultipart, limits);
  const checkSize = (bytes: number): void => {
    if (bytes <= limits[limit] * MEGABYTE) return;
    throw new SizeError(
      limit === 'envelopeMegabytes'
        ? `The envelope is too large: ${limitOf(limit, limits)}. Send documents as MTOM attachments.`
        : `The request is too large: ${limitOf(limit, limits)}.`,
    );
  };
  const start: Buffer[] = [];
  let length = 0;
  async function* measured(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      if (length < START_BYTES) start.push(Buffer.from(chunk.subarray(0, START_BYTES - length)));
      checkSize((length += chunk.length));
      if (length <= MAX_BYTES_IN_MEMORY) share.grow(length);
      else share.set(0);
      yield chunk;
    }
  }
  try {
    const coding = codingOf(context);
    checkSize(Number(context.req.header('content-length') ?? 0));
    const sent = paced(platform.chunks(context), limits);
    const body = await spoolChunks(measured(coding ? decoded(sent, coding) : sent), join(spool, randomUUID()), limits);
    return { body: isFileSlice(body) ? body : body.buffer };
  } catch (error) {
    // A full disk is no fault of the sender's, however long the rest takes.
    if (error instanceof OutOfRoomError) await discard(measured(paced(platform.chunks(context), limits)));
    return { refusal: refusalFor(error), body: joinBytes(start).buffer };
  }
}

/** A small body of known length is read in one piece, which is quicker. */
export function receiveBody(context: Context, share: Share, reception: Reception): Promise<Received> {
  const declared = Number(context.req.header('content-length') ?? Infinity);
  if (!(declared <= MAX_SMALL_BYTES) || context.req.header('content-encoding'))
    return receiveStream(context, share, reception);
  return unlessStalled(context.req.raw.arrayBuffer(), reception.limits).then(
    (body) => (share.grow(declared), { body }),
    (error: unknown) => ({ refusal: refusalFor(error), body: new ArrayBuffer(0) }),
  );
}
