// A server that is not xdskit, as one more side. It gets Register and FindDocuments at one URL.
import type { Buffer } from 'node:buffer';
import { randomInt } from 'node:crypto';
import { messageOf } from '../core/base/errors.ts';
import type { Operation } from '../core/load/scenario.ts';
import { generate, type Requests } from './generator.ts';
import { ENTRIES_A_PATIENT, offsetsIn, PATIENTS, queries, submissions } from './requests.ts';
import { CONNECTIONS, type Side, sideOf } from './sides.ts';

const PRELOAD_TIMEOUT_SECONDS = 3600;

/** It keeps what earlier runs sent, so each workload takes patients and ids of its own. */
const newSeries = (): number => randomInt(1, 100_000);

const answersRightly = (requests: Requests): Promise<boolean> =>
  generate(requests, { connections: 1, first: 0, count: 1, seconds: 1 }).then(
    () => true,
    () => false,
  );

async function queriesOf(url: string): Promise<Requests> {
  const series = newSeries();
  const asked = queries(url, series);
  // Its prefixes are its own, and one that answers a constant does not know the patient.
  const requests = {
    ...asked,
    isRight: (reply: Buffer) => offsetsIn(reply, 'ExtrinsicObject>').length === ENTRIES_A_PATIENT,
  };
  if (await answersRightly(requests)) return requests;
  const run = {
    connections: CONNECTIONS,
    first: 0,
    count: PATIENTS * ENTRIES_A_PATIENT,
    seconds: PRELOAD_TIMEOUT_SECONDS,
  };
  await generate(await submissions(url, 'rb', series), run);
  return requests;
}

export async function outsideSide(url: string, operation: Operation): Promise<Side | undefined> {
  try {
    if (operation === 'register') return sideOf(await submissions(url, 'rb', newSeries()));
    return operation === 'query' ? sideOf(await queriesOf(url)) : undefined;
  } catch (error) {
    throw new Error(`${messageOf(error)}\nThe outside server must accept patients that were never fed.`, {
      cause: error,
    });
  }
}
