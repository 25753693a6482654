import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { ReadableStream as WebStream } from 'node:stream/web';

export interface FileSlice {
  path: string;
  start: number;
  length: number;
}

/** Bytes in memory, or on disk when there are too many to hold. */
export type Content = Buffer | FileSlice;

/** A part of a message being written. Strings go out as UTF-8. */
export type Piece = string | Content;

const CHUNK_BYTES = 1 << 20;
const PASSING_BYTES = 256 * 1024;

export function isFileSlice(piece: Piece | ArrayBuffer): piece is FileSlice {
  return typeof piece === 'object' && 'path' in piece;
}

export function byteLength(pieces: readonly Piece[]): number {
  let total = 0;
  for (const piece of pieces) total += typeof piece === 'string' ? Buffer.byteLength(piece) : piece.length;
  return total;
}

export const bytesInMemory = (pieces: readonly Piece[]): number =>
  pieces.reduce((total, piece) => total + (isFileSlice(piece) ? 0 : piece.length), 0);

export function slice(content: Content, start: number, end: number = content.length): Content {
  if (!isFileSlice(content)) return content.subarray(start, end);
  return {
    path: content.path,
    start: content.start + start,
    length: Math.max(0, Math.min(end, content.length) - start),
  };
}

/** Reads into one buffer after another, as `bufferFor` gives them for the bytes that are left. */
async function* fileChunks(
  { path, start, length }: FileSlice,
  bufferFor: (left: number) => Buffer,
): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    for (let done = 0; done < length;) {
      const buffer = bufferFor(length - done);
      const { bytesRead } = await file.read(buffer, 0, Math.min(buffer.length, length - done), start + done);
      if (bytesRead === 0) throw new Error(`${path} has become shorter.`);
      done += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

export async function* chunksOf(pieces: readonly Piece[]): AsyncGenerator<Buffer> {
  for (const piece of pieces) {
    if (typeof piece === 'string') yield Buffer.from(piece);
    else if (!isFileSlice(piece)) yield piece;
    else if (piece.length > 0) yield* fileChunks(piece, (left) => Buffer.allocUnsafeSlow(Math.min(left, CHUNK_BYTES)));
  }
}

/**
 * As `chunksOf`, but a file's chunks share one buffer, so each is good only until the next is asked for. New buffers
 * would pile up, by some 64 MB a thread, until V8 collects them.
 */
export async function* passingChunksOf(pieces: readonly Piece[]): AsyncGenerator<Buffer> {
  for (const piece of pieces) {
    if (!isFileSlice(piece)) {
      const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
      for (let at = 0; at < bytes.length; at += PASSING_BYTES) yield bytes.subarray(at, at + PASSING_BYTES);
      continue;
    }
    const buffer = Buffer.allocUnsafeSlow(Math.min(piece.length, PASSING_BYTES));
    yield* fileChunks(piece, () => buffer);
  }
}

export const streamOf = (pieces: readonly Piece[]): Readable => Readable.from(chunksOf(pieces), { objectMode: false });

/** Unlike `Readable.toWeb` it reads nothing unasked, so a body that is dropped, as for a HEAD, leaves no file open. */
export const webStreamOf = (chunks: AsyncIterable<Uint8Array>): ReadableStream =>
  WebStream.from(chunks) as ReadableStream;

/** `target` must have room for them. */
export function copyInto(target: Buffer, pieces: readonly (string | Buffer)[]): void {
  let offset = 0;
  for (const piece of pieces)
    offset += typeof piece === 'string' ? target.write(piece, offset) : piece.copy(target, offset);
}

/** Joins pieces into a buffer that owns its memory, so that it can be transferred to another thread. */
export function join(pieces: readonly (string | Buffer)[]): Buffer<ArrayBuffer> {
  const joined = Buffer.allocUnsafeSlow(byteLength(pieces));
  copyInto(joined, pieces);
  return joined;
}

export function isInMemory(pieces: readonly Piece[]): pieces is (string | Buffer)[] {
  return !pieces.some(isFileSlice);
}

/** The first `limit` bytes of the pieces. */
export async function readUpTo(pieces: readonly Piece[], limit: number): Promise<Buffer> {
  if (isInMemory(pieces) && byteLength(pieces) <= limit) return join(pieces);
  const start = Buffer.allocUnsafeSlow(Math.min(byteLength(pieces), limit));
  let filled = 0;
  for await (const chunk of passingChunksOf(pieces)) if ((filled += chunk.copy(start, filled)) === start.length) break;
  return start;
}

export async function readAll(content: Content): Promise<Buffer> {
  return isFileSlice(content) ? readUpTo([content], content.length) : content;
}

export async function sha1Of(content: Content): Promise<string> {
  const hash = createHash('sha1');
  if (isFileSlice(content)) for await (const chunk of passingChunksOf([content])) hash.update(chunk);
  else hash.update(content);
  return hash.digest('hex');
}
