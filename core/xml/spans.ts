// Where the elements of a parsed tree are in its bytes.
import type { Buffer } from 'node:buffer';
import type { XmlElement } from './element.ts';

export interface Span {
  start: number;
  end: number;
}

const [OPEN, CLOSE, SLASH, BANG, QUESTION, BRACKET, QUOTE, APOSTROPHE] = Array.from('<>/!?["\'', (character) =>
  character.charCodeAt(0),
) as [number, number, number, number, number, number, number, number];

/** How many elements start before each. */
function ordinalsOf(root: XmlElement, wanted: readonly XmlElement[]): number[] {
  const ordinals: number[] = [];
  let count = 0;
  const reachesLast = (element: XmlElement): boolean => {
    if (element === wanted[ordinals.length]) ordinals.push(count);
    count++;
    return ordinals.length === wanted.length || element.children.some(reachesLast);
  };
  reachesLast(root);
  return ordinals;
}

/** Where the tag, comment, CDATA section or processing instruction that starts here has its last byte. */
function endOfMarkup(xml: Buffer, start: number): number {
  if (xml[start + 1] === QUESTION) return xml.indexOf('?>', start + 2) + 1;
  if (xml[start + 1] === BANG) return xml.indexOf(xml[start + 2] === BRACKET ? ']]>' : '-->', start + 4) + 2;
  let at = start;
  for (let quote = 0; at < xml.length && (quote || xml[at] !== CLOSE); at++) {
    const byte = xml[at];
    if (byte === quote) quote = 0;
    else if (!quote && (byte === QUOTE || byte === APOSTROPHE)) quote = byte;
  }
  return at;
}

/** `xml` is the UTF-8 from which `root` was parsed. The elements are in its order, and none is inside another. */
export function spansOf(xml: Buffer, root: XmlElement, elements: readonly XmlElement[]): Span[] {
  const ordinals = ordinalsOf(root, elements);
  const spans: Span[] = [];
  let [start, depth, count] = [-1, 0, 0];
  for (let at = xml.indexOf(OPEN), end; spans.length < elements.length; at = xml.indexOf(OPEN, Math.max(at, end) + 1)) {
    if (at < 0) throw new Error('The element is not in the XML that it is said to come from.');
    end = endOfMarkup(xml, at);
    const kind = xml[at + 1];
    if (kind === BANG || kind === QUESTION) continue;
    if (kind !== SLASH && count++ === ordinals[spans.length]) start = at;
    if (start < 0) continue;
    depth += kind === SLASH ? -1 : xml[end - 1] === SLASH ? 0 : 1;
    if (depth > 0) continue;
    spans.push({ start, end: end + 1 });
    start = -1;
  }
  return spans;
}
