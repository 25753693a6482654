import { Buffer } from 'node:buffer';
import { fitsInKey, LAST, type Store } from './store.ts';

/** The patients that were fed or have metadata, in the order of their ids' bytes, from `first` on. */
export function listPatients({ patients, byPatient }: Store, space: number, first: string, limit: number): string[] {
  if (!fitsInKey(first)) return [];
  const end = [space + 1];
  const start = first ? [space, first] : [space];
  const ids = new Set([...patients.getKeys({ start, end, limit })].map((key) => key[1] as string));
  // A patient has a key for each object, so each step leaps to the next patient.
  for (let from: Parameters<typeof byPatient.get>[0] = start, count = 0; count < limit; count++) {
    const [key] = [...byPatient.getKeys({ start: from, end, limit: 1 })];
    if (!key) break;
    ids.add(key[1] as string);
    from = [space, key[1] as string, LAST];
  }
  return [...ids].sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))).slice(0, limit);
}
