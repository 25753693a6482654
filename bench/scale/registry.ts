// A cache whose registry holds a given number of entries, ten for each patient.
import { randomInt } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { locateCache } from '../../core/cache/layout.ts';
import { showCount } from '../../core/load/quantities.ts';
import { generate, type Requests } from '../generator.ts';
import { type ServerProcess, startProcess } from '../processes.ts';
import { ENTRIES_A_PATIENT, queries, submissions } from '../requests.ts';
import { CONNECTIONS, type Side, sideOf } from '../sides.ts';
import { configure, createSimulator } from '../simulator.ts';
import { feedPatients } from '../workloads.ts';

const STORED_SERIES = 1;
const STEP = 50_000;
const STEP_TIMEOUT_SECONDS = 3600;
/** A prime, so that every patient is asked for, and no two neighbours after each other. */
const PATIENT_STRIDE = 7919;

export const serve = (cache: string, deno: string | undefined, workers = 2): Promise<ServerProcess> =>
  startProcess(
    'apps/cli/main',
    ['serve', '--cache', cache, '--port', '0', '--hl7-port', '0', '--workers', `${workers}`],
    deno,
  );

const endpoint = (server: string, transaction: string): string => `${server}/sim/bench__scale/reg/${transaction}`;

function bytesIn(folder: string): number {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return files.reduce((total, file) => total + statSync(join(folder, file)).size, 0);
}

/** Each entry comes in a submission of its own. Resolves to the store's size in bytes. A filled cache is used again. */
export async function fill(cache: string, entries: number): Promise<number> {
  const mark = join(cache, 'filled');
  if (existsSync(mark)) return Number(readFileSync(mark, 'utf8'));
  rmSync(cache, { recursive: true, force: true });
  const server = await serve(cache, undefined);
  try {
    const simulator = await createSimulator(server.url, 'scale', { eventLog: 'errors', validatePatients: false });
    const requests = await submissions(endpoint(server.url, 'rb'), 'rb', STORED_SERIES, entries / ENTRIES_A_PATIENT);
    for (let first = 0; first < entries; first += STEP) {
      const count = Math.min(STEP, entries - first);
      const { perSecond } = await generate(requests, {
        connections: CONNECTIONS,
        first,
        count,
        seconds: STEP_TIMEOUT_SECONDS,
      });
      console.error(`  ${showCount(first + count)} of ${showCount(entries)} entries, at ${Math.round(perSecond)}/s`);
    }
    await feedPatients(simulator);
    await configure(server.url, simulator, { validatePatients: true });
  } finally {
    await server.stop();
  }
  const bytes = bytesIn(locateCache(cache).store);
  writeFileSync(mark, String(bytes));
  return bytes;
}

export function queriesOf(server: string, entries: number): Requests {
  const asked = queries(endpoint(server, 'sq'), STORED_SERIES, entries / ENTRIES_A_PATIENT);
  return {
    ...asked,
    stamp: (body, number) => asked.stamp(body, number * PATIENT_STRIDE),
    isRight: (reply, number) => asked.isRight(reply, number * PATIENT_STRIDE),
  };
}

/** It starts at a number of its own, since a cache that is used again has the ids of earlier runs. */
export async function registering(server: string): Promise<Side> {
  return { ...sideOf(await submissions(endpoint(server, 'rb'), 'rb')), sent: { count: randomInt(2 ** 31) } };
}
