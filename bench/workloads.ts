import type { SimulatorInfo } from '../apps/server/describe.ts';
import { createClient } from '../core/client/client.ts';
import type { Operation } from '../core/load/scenario.ts';
import { DOCUMENT_BYTES } from './document.ts';
import { generate, type Requests } from './generator.ts';
import { ENTRIES_A_PATIENT, patientId, PATIENTS, queries, retrievals, submissions } from './requests.ts';
import { CONNECTIONS } from './sides.ts';

export interface Workload {
  name: string;
  /** CI fails below this share of the ceiling. docs/performance.md says how it is chosen. */
  guard: number;
  /** The same for its rate with eventLog: all, as a share of that without. */
  loggedGuard: number;
  prepare(simulator: SimulatorInfo): Promise<Requests>;
  /** Whether each request adds an entry, which is looked up again afterwards. */
  writes: boolean;
  /** Entries that each patient has beforehand. */
  preload: number;
}

const STORED_DOCUMENTS = 1000;
const PRELOAD_TIMEOUT_SECONDS = 300;

const url = ({ endpoints }: SimulatorInfo, route: keyof SimulatorInfo['endpoints']): string => endpoints[route] ?? '';

async function preload(requests: Requests, count: number): Promise<void> {
  await generate(requests, { connections: CONNECTIONS, first: 0, count, seconds: PRELOAD_TIMEOUT_SECONDS });
}

async function forEachPatient(work: (patient: string) => Promise<void>): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < PATIENTS) await work(patientId(next++));
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, lane));
}

export function feedPatients({ site }: SimulatorInfo): Promise<void> {
  const client = createClient({ site });
  return forEachPatient(async (patient) => {
    const { code, text } = await client.feed({ patientId: patient });
    if (code !== 'AA') throw new Error(`The feed of ${patient} was refused: ${text}`);
  });
}

export async function countEntries({ site }: SimulatorInfo): Promise<number> {
  const client = createClient({ site });
  let entries = 0;
  await forEachPatient(async (patient) => {
    const { references } = await client.query({ query: 'FindDocuments', patientId: patient, returnType: 'ObjectRef' });
    entries += references.length;
  });
  return entries;
}

const documentSize = `${DOCUMENT_BYTES / 1024} KB`;

export const WORKLOADS: Record<Operation, Workload> = {
  register: {
    name: 'Register, 1 entry',
    guard: 0.047,
    loggedGuard: 0.5,
    writes: true,
    preload: 0,
    prepare: (simulator) => submissions(url(simulator, 'reg/rb'), 'rb'),
  },
  provide: {
    name: `Provide and Register, ${documentSize}`,
    guard: 0.022,
    loggedGuard: 0.5,
    writes: true,
    preload: 0,
    prepare: (simulator) => submissions(url(simulator, 'rep/prb'), 'prb'),
  },
  query: {
    name: `FindDocuments, ${ENTRIES_A_PATIENT} entries`,
    guard: 0.16,
    loggedGuard: 0.27,
    writes: false,
    preload: ENTRIES_A_PATIENT,
    async prepare(simulator) {
      await preload(await submissions(url(simulator, 'reg/rb'), 'rb'), PATIENTS * ENTRIES_A_PATIENT);
      return queries(url(simulator, 'reg/sq'));
    },
  },
  retrieve: {
    name: `Retrieve, ${documentSize}`,
    guard: 0.18,
    loggedGuard: 0.27,
    writes: false,
    preload: STORED_DOCUMENTS / PATIENTS,
    async prepare(simulator) {
      await preload(await submissions(url(simulator, 'rep/prb'), 'prb'), STORED_DOCUMENTS);
      return retrievals(url(simulator, 'rep/ret'), simulator.config.repositoryUniqueId ?? '', STORED_DOCUMENTS);
    },
  },
};
