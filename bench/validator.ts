// What a trivial validator plug-in costs Register.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SimulatorInfo } from '../apps/server/describe.ts';
import { kitFolder } from '../core/cache/kits.ts';
import { DEFAULT_ENVIRONMENT, locateCache } from '../core/cache/layout.ts';
import { createClient } from '../core/client/client.ts';
import { patientId } from './requests.ts';
import { sideOf, takeTurn } from './sides.ts';
import { configure } from './simulator.ts';
import { feedPatients, WORKLOADS } from './workloads.ts';

/** CI fails when Register with the plug-in makes less than this share of its rate without. */
export const VALIDATOR_GUARD = 0.85;

/** Short, since a machine's speed drifts from one second to the next. */
const ROUND_SECONDS = 0.2;
const NAME = 'Trivial';
const SOURCE = `export default class {
  run(metadata, er) {
    for (const entry of metadata.entries) if (!entry.title) er.err('NoTitle', 'It has no title.', entry.id);
  }
}`;

export interface ValidatorCost {
  /** Requests a second. */
  without: number;
  with: number;
  /** Of each pair of rounds, rising. */
  ratios: number[];
  ratio: number;
}

export function installValidator(cache: string): void {
  const folder = join(kitFolder(locateCache(cache), DEFAULT_ENVIRONMENT, 'default'), 'plugins', 'RegistryValidator');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${NAME}.ts`), SOURCE);
}

/** One simulator has the plug-in switched on and off, so both sides write to indexes of the same size. */
export async function measureValidator(
  server: string,
  simulator: SimulatorInfo,
  { warmup, seconds }: { warmup: number; seconds: number },
): Promise<ValidatorCost> {
  await feedPatients(simulator);
  const side = sideOf(await WORKLOADS.register.prepare(simulator));
  const rateWith = async (validator: string, length = ROUND_SECONDS): Promise<number> =>
    (await takeTurn({ ...side, before: () => configure(server, simulator, { validator }) }, length)).perSecond;

  await rateWith(NAME, warmup);
  const untitled = { patientId: patientId(0), documents: [{ content: 'x', mimeType: 'text/plain' }] };
  const { errors } = await createClient({ site: simulator.site }).register(untitled);
  if (errors[0]?.code !== 'NoTitle') throw new Error('The plug-in did not refuse an entry without a title.');

  const pairs: { off: number; on: number }[] = [];
  const ratiosSoFar = (): number[] => pairs.map(({ off, on }) => on / off).sort((a, b) => a - b);
  const median = (): number => ratiosSoFar()[pairs.length >> 1] ?? 0;
  // The guard lies within the noise of a few pairs, so a miss is measured for longer. No pair is dropped.
  while (pairs.length * 2 * ROUND_SECONDS < (median() < VALIDATOR_GUARD ? 3 * seconds : seconds)) {
    // Each goes first in turn.
    if (pairs.length % 2 === 0) pairs.push({ off: await rateWith(''), on: await rateWith(NAME) });
    else pairs.push({ on: await rateWith(NAME), off: await rateWith('') });
  }
  const mean = (side: 'off' | 'on'): number => pairs.reduce((sum, pair) => sum + pair[side], 0) / pairs.length;
  return { without: mean('off'), with: mean('on'), ratios: ratiosSoFar(), ratio: median() };
}
