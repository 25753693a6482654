import { UsageError } from '../base/errors.ts';
import { SIMULATOR_TYPES, type SimulatorType } from './actors.ts';
import type { Schema } from './schema.ts';
import type { Settings } from './settings.ts';

export interface SimulatorDefinition {
  /** `<test session>__<name>`. */
  id: string;
  type: SimulatorType;
  config: Settings;
}

export interface Simulator extends SimulatorDefinition {
  /** The prefix of its keys in the store. It is never used again, so a simulator made anew under an old id is empty. */
  space: number;
}

export const DEFAULT_SIMULATOR = 'default__rr';

/** An id as it may be given. The Kelvin sign is the one letter outside ASCII whose lower case is inside. */
const ID = /^[A-Za-z0-9](?:_?[A-Za-z0-9-])*__[A-Za-z0-9\u212a][A-Za-z0-9\u212a_.-]*$/;
const MAX_ID_CHARACTERS = 128;

export const ID_SCHEMA: Schema = { type: 'string', pattern: ID.source, maxLength: MAX_ID_CHARACTERS };

/** As in NIST's toolkit, the name is put in lower case and its dots become underscores. */
export function normalizeId(id: string): string {
  return id.replace(/__.*/s, (name) => name.toLowerCase().replaceAll('.', '_'));
}

export function readSimulatorId(given: unknown): string {
  if (typeof given === 'string' && given.length <= MAX_ID_CHARACTERS && ID.test(given)) return normalizeId(given);
  const expected = `<test session>__<name>, such as default__acme, in letters, digits, - and _, with at most ${MAX_ID_CHARACTERS} characters`;
  throw new UsageError(`The simulator id is ${JSON.stringify(given) ?? 'missing'}; it must be ${expected}.`);
}

export function sessionOf(id: string): string {
  return id.slice(0, id.indexOf('__'));
}

/** NIST's toolkit has a variant of each gateway, which serves the same transactions. */
export const TYPE_ALIASES: Record<string, SimulatorType> = { igx: 'ig', rgx: 'rg' };

export function simulatorTypeOf(given: unknown): SimulatorType | undefined {
  if (typeof given !== 'string') return undefined;
  if (Object.hasOwn(TYPE_ALIASES, given)) return TYPE_ALIASES[given];
  return Object.hasOwn(SIMULATOR_TYPES, given) ? (given as SimulatorType) : undefined;
}

export function readSimulatorType(given: unknown): SimulatorType {
  const type = simulatorTypeOf(given);
  if (type) return type;
  throw new UsageError(
    `The simulator type is ${JSON.stringify(given) ?? 'missing'}; it must be one of ${Object.keys(SIMULATOR_TYPES).join(', ')}.`,
  );
}
