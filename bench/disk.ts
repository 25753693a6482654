import { closeSync, fdatasyncSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { DOCUMENT } from './document.ts';

/** How many documents a second one thread can append to a file, with a flush after each. */
export function syncedWriteRate(folder: string, seconds: number): number {
  const path = join(folder, 'synced');
  const file = openSync(path, 'w');
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < seconds * 1000; count++) {
    writeSync(file, DOCUMENT);
    fdatasyncSync(file);
  }
  const rate = (count * 1000) / (performance.now() - start);
  closeSync(file);
  rmSync(path);
  return rate;
}
