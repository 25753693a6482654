// The part of JSON Schema 2020-12 in which settings and the API are described.

export interface Schema {
  $ref?: string;
  description?: string;
  type?: 'string' | 'integer' | 'boolean' | 'array' | 'object';
  enum?: string[];
  pattern?: string;
  format?: string;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  default?: unknown;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | false;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

/** Unicode's control characters, for a character class. Few dialects outside JavaScript know `\p{Cc}`. */
export const CONTROLS = String.raw`\x00-\x1f\x7f-\x9f`;

/** A number is within the limit when it is shorter, is lower at the first digit that differs, or is the limit. */
function digitsUpTo(limit: number): string {
  const digits = String(limit);
  const shorter = digits.length > 1 ? [`[0-9]{1,${digits.length - 1}}`] : [];
  const lower = [...digits].flatMap((digit, at) => {
    const rest = digits.length - at - 1;
    return digit === '0' ? [] : `${digits.slice(0, at)}[0-${Number(digit) - 1}]${rest > 0 ? `[0-9]{${rest}}` : ''}`;
  });
  return `0*(?:${[...shorter, ...lower, digits].join('|')})`;
}

/** A pattern for a whole number written as text, to which `minimum` and `maximum` do not apply. */
export function digitsBetween(min: number, max: number): string {
  return `^${min > 0 ? `(?!${digitsUpTo(min - 1)}$)` : ''}${digitsUpTo(max)}$`;
}

/** A pattern that allows white space around `value`, which must itself neither start nor end with any. */
export const padded = (value: string): string => String.raw`^\s*(?:${value})\s*$`;

/** The same, or nothing but white space. Two adjacent `\s*` would take quadratic time. */
export const paddedOrBlank = (value: string): string => String.raw`^\s*(?:(?:${value})\s*)?$`;
