// What a setting is, and how each kind of value is read.
import type { ActorName, SimulatorType } from './actors.ts';
import { CONTROLS, digitsBetween, paddedOrBlank, type Schema } from './schema.ts';
import type { TransactionName } from './transactions.ts';

export interface Setting<Value> {
  /** Absent when every simulator has it. */
  actors?: ActorName[];
  /** The types that have it although they have none of its actors. */
  types?: SimulatorType[];
  default: Value;
  /** Where a type of simulator starts with another value. */
  defaultFor?: Partial<Record<SimulatorType, Value>>;
  /** The transaction of a profile option, which is served only while the setting is on. */
  enables?: TransactionName;
  /** What a value must be, for messages. */
  expected: string;
  /** Undefined when the value is wrong. Text is accepted for every kind, as the command line has nothing else. */
  read: (given: unknown) => Value | undefined;
  /** What may be given. */
  givenSchema: Schema;
  /** What `read` makes of it. */
  valueSchema: Schema;
  help: string;
  /** The property's name in NIST's toolkit, which is accepted too. */
  nistName?: string;
  /** Where NIST's toolkit has another name for it on a type of simulator. */
  nistNameFor?: Partial<Record<SimulatorType, string>>;
}

export type Kind<Value> = Pick<Setting<Value>, 'default' | 'expected' | 'read' | 'givenSchema' | 'valueSchema'>;

export function flag(initial: boolean): Kind<boolean> {
  return {
    default: initial,
    expected: 'true or false',
    read: (given) => (typeof given === 'boolean' ? given : given === 'true' || (given === 'false' ? false : undefined)),
    givenSchema: { anyOf: [{ type: 'boolean' }, { type: 'string', enum: ['true', 'false'] }] },
    valueSchema: { type: 'boolean' },
  };
}

export function count(initial: number, min: number, max: number): Kind<number> {
  const read = (given: unknown): number | undefined => {
    const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
    return typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max ? value : undefined;
  };
  const valueSchema: Schema = { type: 'integer', minimum: min, maximum: max };
  const givenSchema: Schema = { anyOf: [valueSchema, { type: 'string', pattern: digitsBetween(min, max) }] };
  return { default: initial, expected: `a whole number from ${min} to ${max}`, read, givenSchema, valueSchema };
}

/** `pattern` judges the text as it is given, before it is trimmed. */
export function text(initial: string, expected: string, pattern: string): Kind<string> {
  const form = new RegExp(pattern, 'u');
  return {
    default: initial,
    expected,
    read: (given) => (typeof given === 'string' && form.test(given) ? given.trim() : undefined),
    givenSchema: { type: 'string', pattern },
    valueSchema: { type: 'string' },
  };
}

export function choice<const Value extends string>(initial: Value, ...others: Value[]): Kind<Value> {
  const values = [initial, ...others];
  const schema: Schema = { type: 'string', enum: values };
  return {
    default: initial,
    expected: values.join(' or '),
    read: (given) => values.find((value) => value === given),
    givenSchema: schema,
    valueSchema: schema,
  };
}

export const isFolderName = (value: string): boolean => /^[^./\\\p{Cc}][^/\\\p{Cc}]*$/u.test(value);

/** The same with no white space at its ends, as a part of a pattern. */
export const FOLDER_NAME = String.raw`[^./\\\s${CONTROLS}](?:[^/\\${CONTROLS}]*[^/\\\s${CONTROLS}])?`;

const httpText = text(
  '',
  'an http or https URL, or empty',
  paddedOrBlank(String.raw`[Hh][Tt][Tt][Pp][Ss]?://[\s\S]*\S`),
);

/** No pattern can say whether a URL parses, so `read` refuses more than the schema does. */
export const endpoint: Kind<string> = {
  ...httpText,
  read: (given) => {
    const url = httpText.read(given);
    return url && !URL.canParse(url) ? undefined : url;
  },
};

/** An array, or text such as `a,b` or `[a,b]`, which is how NIST's toolkit writes one. */
export function list(expected: string, itemPattern?: string): Kind<string[]> {
  const form = new RegExp(itemPattern ?? '', 'u');
  const read = (given: unknown): string[] | undefined => {
    const items: unknown = typeof given === 'string' ? given.replace(/^\s*\[(.*)\]\s*$/s, '$1').split(',') : given;
    if (!Array.isArray(items) || !items.every((item): item is string => typeof item === 'string')) return undefined;
    return items.every((item) => form.test(item)) ? items.map((item) => item.trim()).filter(Boolean) : undefined;
  };
  const array: Schema = { type: 'array', items: { type: 'string', ...(itemPattern && { pattern: itemPattern }) } };
  return {
    default: [],
    expected: `a list of ${expected}`,
    read,
    givenSchema: { anyOf: [array, { type: 'string', description: 'The same items, written as a,b or [a,b].' }] },
    valueSchema: { type: 'array', items: { type: 'string' } },
  };
}
