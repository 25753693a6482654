// Content-IDs, and the `cid:` URLs and `start` parameters that name them: RFC 2392 and RFC 2387.
import { withoutComments } from './media-type.ts';

/** The id in a Content-ID header or a `start` parameter, with or without its angle brackets. */
export const bareId = (written: string): string => withoutComments(written).replace(/^<|>$/g, '').trim();

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The same for every spelling of an id. Some versions of CXF encode the header, and Java writes a space as a plus. */
const looseForm = (id: string): string => bareId(percentDecoded(id).replace(/^cid:/i, '')).replaceAll('+', ' ');

type Parts = ReadonlyMap<string, unknown>;

/** By loose form. One that two parts share names neither. */
const looseIndexes = new WeakMap<Parts, Map<string, string | undefined>>();

function looseIndexOf(parts: Parts): Map<string, string | undefined> {
  let index = looseIndexes.get(parts);
  if (index) return index;
  index = new Map();
  looseIndexes.set(parts, index);
  for (const id of parts.keys()) index.set(looseForm(id), index.has(looseForm(id)) ? undefined : id);
  return index;
}

/** The key of the part that a `start` parameter names. */
export function findByStart(parts: Parts, start: string): string | undefined {
  return parts.has(start) ? start : looseIndexOf(parts).get(looseForm(start));
}

/** The key of the part that a URL names, given without its `cid:`. */
export function findByUrl(parts: Parts, encoded: string): string | undefined {
  const id = percentDecoded(encoded);
  return parts.has(id) ? id : findByStart(parts, encoded);
}
