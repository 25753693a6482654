// What a setting is, and how each kind of value is read.
import type { ActorName, SimulatorType } from './actors.ts';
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
  help: string;
  /** Every value that it may have, where these are few. */
  choices?: string[];
  /** The property's name in NIST's toolkit, which is accepted too. */
  nistName?: string;
  /** Where NIST's toolkit has another name for it on a type of simulator. */
  nistNameFor?: Partial<Record<SimulatorType, string>>;
}

export type Kind<Value> = Pick<Setting<Value>, 'default' | 'expected' | 'read' | 'choices'>;

export function flag(initial: boolean): Kind<boolean> {
  return {
    default: initial,
    expected: 'true or false',
    read: (given) => (typeof given === 'boolean' ? given : given === 'true' || (given === 'false' ? false : undefined)),
  };
}

export function count(initial: number, min: number, max: number): Kind<number> {
  const read = (given: unknown): number | undefined => {
    const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
    return typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max ? value : undefined;
  };
  return { default: initial, expected: `a whole number from ${min} to ${max}`, read };
}

export function text(initial: string, expected: string, isValid: (value: string) => boolean): Kind<string> {
  return {
    default: initial,
    expected,
    read: (given) => (typeof given === 'string' && isValid(given.trim()) ? given.trim() : undefined),
  };
}

export function choice<const Value extends string>(initial: Value, ...others: Value[]): Kind<Value> {
  const values = [initial, ...others];
  return {
    default: initial,
    expected: values.join(' or '),
    choices: values,
    read: (given) => values.find((value) => value === given),
  };
}

export const isFolderName = (value: string): boolean => /^[^./\\\p{Cc}][^/\\\p{Cc}]*$/u.test(value);

const isHttpUrl = (value: string): boolean => /^https?:\/\//i.test(value) && URL.canParse(value);

export const endpoint = text('', 'an http or https URL, or empty', (value) => !value || isHttpUrl(value));

/** An array, or text such as `a,b` or `[a,b]`, which is how NIST's toolkit writes one. */
export function list(expected: string, isValid: (item: string) => boolean): Kind<string[]> {
  const read = (given: unknown): string[] | undefined => {
    const items: unknown = typeof given === 'string' ? given.replace(/^\s*\[(.*)\]\s*$/s, '$1').split(',') : given;
    if (!Array.isArray(items) || !items.every((item): item is string => typeof item === 'string')) return undefined;
    const trimmed = items.map((item) => item.trim()).filter(Boolean);
    return trimmed.every(isValid) ? trimmed : undefined;
  };
  return { default: [], expected: `a list of ${expected}`, read };
}
