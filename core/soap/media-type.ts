export interface MediaType {
  /** In lower case, such as `multipart/related`. */
  type: string;
  /** By lower-case name. */
  parameters: Map<string, string>;
}

/** Of a MIME part's headers together. Longer text, such as an href, is nobody's header, and is not searched for comments. */
export const MAX_HEADER_BYTES = 16 * 1024;

// Unquoted values take anything up to the next semicolon: clients leave URNs and <ids> bare.
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** Just past the parenthesis that closes the one at `start`, or -1. */
function endOfComment(header: string, start: number): number {
  for (let at = start, depth = 0; at < header.length; at++) {
    const character = header[at];
    if (character === '\\') at++;
    else if (character === '(') depth++;
    else if (character === ')' && --depth === 0) return at + 1;
  }
  return -1;
}

/**
 * RFC 2045, 5.1: comments may nest, and stand between any two words. Parentheses that touch a bare value, or are the
 * whole of one, stay: clients leave them unquoted in boundaries and ids.
 */
export function withoutComments(header: string): string {
  if (header.length > MAX_HEADER_BYTES || !header.includes('(')) return header.trim();
  let [kept, previous, closer] = ['', ' ', ''];
  let place: 'start' | 'name' | 'before value' | 'value' = 'start';
  for (let at = 0, end; at < header.length; at = end) {
    const character = header.charAt(at);
    end = at + (closer === '"' && character === '\\' ? 2 : 1);
    if (closer) closer = character === closer ? '' : closer;
    else if (character === '"') closer = '"';
    else if (character === '<' && place === 'start') closer = '>';
    else if (character === '(') {
      end = endOfComment(header, at);
      if (end < 0) return (kept + header.slice(at)).trim();
      const after = header.slice(end, end + 80);
      const isComment =
        place === 'before value'
          ? /^(?:"|\s+[^\s;])/.test(after)
          : /[\s;">]/.test(previous) && /^(?:[\s;<(]|$)/.test(after);
      if (isComment) continue;
    }
    kept += header.slice(at, end);
    previous = character;
    if (character === ';' && !closer) place = 'name';
    else if (place === 'name') place = character === '=' ? 'before value' : place;
    else if (character.trim()) place = 'value';
  }
  return kept.trim();
}

/** For a value that cannot have parentheses of its own, such as a charset. */
export function tokenIn(value: string): string {
  return value.includes('(') ? withoutComments(value).replace(/\(.*/, '').trim() : value.trim();
}

export function parseMediaType(written: string): MediaType {
  const header = withoutComments(written);
  const parameters = new Map<string, string>();
  for (const [, name = '', quoted, bare = ''] of header.matchAll(PARAMETER)) {
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare.trim());
  }
  const end = header.indexOf(';');
  return { type: tokenIn(end < 0 ? header : header.slice(0, end)).toLowerCase(), parameters };
}
