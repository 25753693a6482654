// The bounds that a user can move. docs/promises.md lists them.
import { quote, UsageError } from './errors.ts';

export const MEGABYTE = 1024 * 1024;

export const DEFAULT_LIMITS = {
  /** The XML of one SOAP message, with any documents that it holds as base64. */
  envelopeMegabytes: 256,
  /** A whole HTTP body, with its attachments, and after any gzip is undone. */
  requestMegabytes: 16_384,
  xmlDepth: 200,
  xmlElements: 2_000_000,
  mimeParts: 10_000,
  hl7FrameMegabytes: 16,
  dicomInstanceMegabytes: 1024,
  /** The objects that one query returns. */
  queryResults: 100_000,
  /** An archive's files, unpacked. */
  archiveMegabytes: 2048,
  /** Transactions that have arrived and are not yet answered. */
  queue: 1024,
  /** The requests and replies that those hold in memory. */
  queueMegabytes: 256,
  /** Open connections of each port. */
  connections: 10_000,
  /** How long a sender may be silent inside a message, or a receiver inside a reply. */
  stallSeconds: 30,
  /** What a submission must leave free on the store's disk. */
  freeMegabytes: 32,
};

export type LimitName = keyof typeof DEFAULT_LIMITS;
export type Limits = Record<LimitName, number>;

export const LIMITS_VARIABLE = 'XDSKIT_LIMITS';

/** Above these, Node itself fails: a longer string, a deeper recursion, a larger buffer or a longer timer. */
const HIGHEST: Partial<Limits> = {
  envelopeMegabytes: 500,
  hl7FrameMegabytes: 500,
  xmlDepth: 1000,
  dicomInstanceMegabytes: 2047,
  stallSeconds: 86_400,
};

function checked(name: string, value: unknown, source: string): [LimitName, number] {
  const known = (Object.keys(DEFAULT_LIMITS) as LimitName[]).find((own) => own.toLowerCase() === name.toLowerCase());
  if (!known)
    throw new UsageError(
      `${source} names the limit ${quote(name)}; the limits are ${Object.keys(DEFAULT_LIMITS).join(', ')}.`,
    );
  const highest = HIGHEST[known] ?? 2 ** 31 - 1;
  if (!/^\d+$/.test(String(value)) || Number(value) < 1 || Number(value) > highest)
    throw new UsageError(
      `${source} sets ${known} to ${quote(String(value))}; it must be a whole number from 1 to ${highest}.`,
    );
  return [known, Number(value)];
}

/** `name=value`, with commas or spaces between pairs. `source` says where the text is from. */
export function parseLimits(text: string, source: string): Partial<Limits> {
  const pairs = text.replace(/\s*=\s*/g, '=').split(/[\s,;]+/);
  return Object.fromEntries(
    pairs.filter(Boolean).map((pair) => {
      const [name = '', ...value] = pair.split('=');
      return checked(name, value.join('='), source);
    }),
  );
}

/** The defaults, then the environment's, then a program's own. */
export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const own = Object.entries(given as Record<string, unknown>).filter(([, value]) => value !== undefined);
  return {
    ...DEFAULT_LIMITS,
    ...parseLimits(process.env[LIMITS_VARIABLE] ?? '', LIMITS_VARIABLE),
    ...Object.fromEntries(own.map(([name, value]) => checked(name, value, 'The option limits'))),
  };
}

let current: Limits | undefined;

/** This thread's. A main thread may hold several servers, so a listener is handed those of its own. */
export const limits = (): Limits => (current ??= resolveLimits());

/** For a worker, as it starts. */
export function adoptLimits(given: Limits): void {
  current = given;
}

/** The limit that a body meets first. `isEnvelope` if all of it is XML. */
export const bodyLimit = (isEnvelope: boolean, values: Limits = limits()): LimitName =>
  isEnvelope && values.envelopeMegabytes <= values.requestMegabytes ? 'envelopeMegabytes' : 'requestMegabytes';

/** Ends a refusal, as in `it has 12 parts, and ${limitOf('mimeParts')}`. */
export const limitOf = (name: LimitName, values: Limits = limits()): string =>
  `the limit is ${values[name]}${name.endsWith('Megabytes') ? ' MB' : ''} (--limit ${name}=N)`;
