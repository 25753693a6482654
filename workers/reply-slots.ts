// Memory that the front and the workers share. A reply that fits in a slot crosses threads without a new buffer,
// each of which would bring the front's next full collection closer.
import { Buffer } from 'node:buffer';
import { copyInto } from '../core/base/content.ts';

export const SLOT_BYTES = 256 * 1024;

/** The system backs only the pages that are touched, and the slot freed last is used next, so few are. */
export const SLOT_COUNT = 256;

export function slotIn(memory: SharedArrayBuffer, slot: number, length: number = SLOT_BYTES): Buffer {
  return Buffer.from(memory, slot * SLOT_BYTES, length);
}

let staging: Buffer | undefined;

/** V8 copies into shared memory a byte at a time, or a word at a time if both sides are aligned alike. */
export function fillSlot(slot: Buffer, pieces: readonly (string | Buffer)[]): void {
  if ('Deno' in globalThis) {
    copyInto((staging ??= Buffer.allocUnsafeSlow(SLOT_BYTES)), pieces);
    return slot.set(staging.subarray(0, slot.length));
  }
  let offset = 0;
  for (const piece of pieces) {
    if (typeof piece === 'string') offset += slot.write(piece, offset);
    // Node's `fill` takes the system's memcpy. Deno's is a loop.
    else if (piece.length > 0) slot.fill(piece, offset, (offset += piece.length));
  }
}
