// Room on a disk. Some is always left, since deleting a simulator, and stopping, need a little too.
import { Buffer } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, rmSync, statfsSync, writeSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { OutOfRoomError } from './errors.ts';
import { type Limits, limits, MEGABYTE } from './limits.ts';

const FULL_CODES = ['ENOSPC', 'EDQUOT', 'EFBIG'] as const;
const PROBE_BYTES = 256 * 1024;

function freeBytes(folder: string): number {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder);
    // Some network file systems report nothing but zeros.
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}

/** Fails unless `bytes` can be written in `folder`, and the reserve still be free. */
export function requireRoom(folder: string, bytes = 0, { freeMegabytes }: Limits = limits()): void {
  const free = freeBytes(folder);
  if (free - bytes >= freeMegabytes * MEGABYTE) return;
  const needed = bytes >= MEGABYTE ? `${Math.ceil(bytes / MEGABYTE)} MB are needed, and ` : '';
  throw new OutOfRoomError(
    `The disk is full: ${Math.floor(free / MEGABYTE)} MB are free, where ${needed}${freeMegabytes} MB must stay free (--limit freeMegabytes=N).`,
  );
}

export const diskIsFull = (cause?: unknown): OutOfRoomError =>
  new OutOfRoomError('The disk is full, or a quota is used up.', { cause });

/** lmdb's codes are numbers. Node 20 has no name for EDQUOT, and gives only its number, negated. */
export function saysFull(error: unknown): boolean {
  const { code, errno = NaN } = (error ?? {}) as { code?: string | number; errno?: number };
  const number = typeof code === 'number' ? code : -errno;
  return FULL_CODES.some((name) => name === code || constants.errno[name] === number);
}

/** A write's error, in the product's terms if the cause is a lack of room. */
export const explainWrite = (error: unknown): unknown => (saysFull(error) ? diskIsFull(error) : error);

/** Whether a file in `folder` could grow beyond `size`. It sees quotas and a process's limit too. */
export function canGrow(folder: string, size: number): boolean {
  const path = join(folder, `${randomUUID()}.tmp`);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'wx');
    return writeSync(descriptor, Buffer.alloc(PROBE_BYTES), 0, PROBE_BYTES, size) === PROBE_BYTES;
  } catch (error) {
    return !saysFull(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
    rmSync(path, { force: true });
  }
}
