// What a run sends.
import type { TransactionName } from '../catalog/transactions.ts';

/** The transaction that each kind of request is. */
export const OPERATIONS = {
  register: 'rb',
  provide: 'prb',
  query: 'sq',
  retrieve: 'ret',
} as const satisfies Record<string, TransactionName>;

export type Operation = keyof typeof OPERATIONS;
export type Submitting = Extract<Operation, 'register' | 'provide'>;

export const OPERATION_NAMES = Object.keys(OPERATIONS) as Operation[];

export const submits = (operation: Operation): operation is Submitting =>
  operation === 'register' || operation === 'provide';

export interface Range {
  min: number;
  max: number;
}

/** The rate goes from `from` to `to` in a straight line. Both are requests a second. */
export interface Stage {
  durationMs: number;
  from: number;
  to: number;
}

export interface Patients {
  count: number;
  /** The exponent of Zipf's law: with 0 all are as likely, and with 1 the second is half as likely as the first. */
  skew: number;
  /** The OID of their assigning authority. Default: the environment's first. */
  authority?: string | undefined;
  /** Patients that the site already knows, in place of new ones. */
  ids?: string[] | undefined;
}

export interface Scenario {
  name: string;
  /** Weights. */
  mix: Partial<Record<Operation, number>>;
  patients: Patients;
  documentsPerSubmission: Range;
  /** In bytes. */
  documentSize: Range;
  /** Entries for each patient, submitted before the load. */
  preload: number;
  arrivals: 'even' | 'poisson';
  stages: Stage[];
  thresholds: string[];
}

export const LIMITS = {
  patients: 1_000_000,
  documentsPerSubmission: 1000,
  documentBytes: 64 * 1024 ** 2,
  preload: 100_000,
  minRate: 0.001,
  rate: 1_000_000,
  /** A request's number has 32 bits. */
  requests: 4e9,
  durationMs: 7 * 24 * 3_600_000,
};

const DOCUMENT_BYTES = 100 * 1024;

/** What a scenario file leaves out. */
export const DEFAULTS: Omit<Scenario, 'name' | 'mix'> = {
  patients: { count: 200, skew: 0 },
  documentsPerSubmission: { min: 1, max: 1 },
  documentSize: { min: DOCUMENT_BYTES, max: DOCUMENT_BYTES },
  preload: 0,
  arrivals: 'even',
  stages: [],
  thresholds: [],
};

/** Queries and retrievals need something to find. */
export const defaultPreload = (mix: Scenario['mix']): number => (mix.retrieve ? 5 : mix.query ? 10 : 0);

const builtIn = (name: string, mix: Scenario['mix'], more: Partial<Scenario> = {}): [string, Scenario] => [
  name,
  { ...DEFAULTS, name, mix, preload: defaultPreload(mix), ...more },
];

export const BUILT_IN = new Map([
  ...OPERATION_NAMES.map((name) => builtIn(name, { [name]: 1 })),
  builtIn(
    'mixed',
    { query: 50, retrieve: 25, provide: 15, register: 10 },
    { documentsPerSubmission: { min: 1, max: 3 }, documentSize: { min: 10 * 1024, max: 500 * 1024 } },
  ),
]);

export const operationsOf = ({ mix }: Pick<Scenario, 'mix'>): Operation[] =>
  OPERATION_NAMES.filter((name) => mix[name]);
