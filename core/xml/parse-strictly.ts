import type * as Saxes from 'saxes';
import { FormatError, messageOf } from '../base/errors.ts';
import { type Limits, limits } from '../base/limits.ts';
import { onFirstUse } from '../base/on-first-use.ts';
import { checkElementCount, tooDeep } from './bounds.ts';
import type { XmlElement } from './element.ts';
import { BUILT_IN_PREFIXES, excessOf, namespaceOf, prefixesInForce, unboundAttribute } from './prefixes.ts';

const saxes = onFirstUse<typeof Saxes>('saxes');

// Namespaces in XML, 4: the part after the colon starts as a name does.
const QUALIFIED_NAME = /^[^:]+(?::[^\u0300-\u036f:\d.\xb7\u203f\u2040-][^:]*)?$/;

/** Each takes many times its length in memory. There is room for every namespace declaration that is allowed. */
const MAX_ATTRIBUTES = 2000;

// Namespaces are resolved by the code that the scanner uses.
// XML 1.1 is read as 1.0, because its control characters could not be returned in a 1.0 reply.
const OPTIONS = { xmlns: false, defaultXMLVersion: '1.0', forceXMLVersion: true } as const;

const AMPERSAND_OR_VERBATIM =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|&(?!#?[\w.:-]{1,100};)/g;

/** saxes reads on to the next semicolon, and fails far from the bare & of a patient id. */
function refuseStrayAmpersand(text: string, failedAt: number): void {
  for (const { 0: found, index } of text.matchAll(AMPERSAND_OR_VERBATIM)) {
    if (index >= failedAt) return;
    if (found !== '&') continue;
    let [line, column] = [1, 0];
    for (let at = 0; at <= index; at++) {
      const code = text.charCodeAt(at);
      if (code === 10 || (code === 13 && text[at + 1] !== '\n')) [line, column] = [line + 1, 0];
      else if (code < 0xdc00 || code > 0xdfff) column++;
    }
    throw new FormatError(
      `the XML is not well formed at line ${line}, column ${column}: an & must be written as &amp;`,
    );
  }
}

/** Parses all of XML 1.0 with saxes, and says what is wrong. A DOCTYPE is refused, so no entity is ever expanded or fetched. */
export function parseStrictly(text: string, bounds: Limits = limits()): XmlElement {
  checkElementCount(text, bounds);
  const parser = new (saxes().SaxesParser)(OPTIONS);
  const open: XmlElement[] = [];
  let current: XmlElement | undefined;
  let root: XmlElement | undefined;
  let line = 1;
  let attributeCount = 0;

  const fail = (cause: string): never => {
    refuseStrayAmpersand(text, parser.position);
    throw new FormatError(`the XML is not well formed at line ${parser.line}, column ${parser.column}: ${cause}`);
  };
  const addText = (characters: string): void => {
    if (current) current.text += characters;
  };

  // With an eighth handler V8 makes the parser a dictionary, which is four times as slow. So errors are caught instead.
  parser.on('doctype', () => {
    throw new FormatError(`the XML has a DOCTYPE at line ${parser.line}, which is not allowed. Remove it`);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentagstart', () => {
    // The character that ended the name has been read. Column 0 means that it was a line break.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
    attributeCount = 0;
  });
  parser.on('attribute', () => {
    if (++attributeCount > MAX_ATTRIBUTES)
      throw new FormatError(`the XML has an element with more than ${MAX_ATTRIBUTES} attributes at line ${line}`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    const inherited = current?.prefixes ?? BUILT_IN_PREFIXES;
    const prefixes = prefixesInForce(attributes, inherited);
    const excess = excessOf(prefixes, inherited);
    if (excess) throw new FormatError(`the XML has ${excess} at line ${line}`);
    const malformed = [name, ...Object.keys(attributes)].find((written) => !QUALIFIED_NAME.test(written));
    if (malformed) fail(`${malformed} is no name with at most one prefix`);
    const unbound = unboundAttribute(attributes, prefixes);
    if (unbound) fail(`the prefix of the attribute ${unbound} is not bound to a namespace`);
    const colon = name.indexOf(':');
    const namespace = namespaceOf(prefixes, colon < 0 ? '' : name.slice(0, colon));
    if (colon >= 0 && !namespace) fail(`the prefix of the element ${name} is not bound to a namespace`);
    const element: XmlElement = {
      namespace,
      name: name.slice(colon + 1),
      attributes,
      children: [],
      text: '',
      prefixes,
      line,
    };
    if (current) {
      current.children.push(element);
      if (open.push(current) >= bounds.xmlDepth) throw tooDeep(line, bounds);
    } else root = element;
    current = element;
  });
  parser.on('closetag', () => {
    current = open.pop();
  });
  try {
    parser.write(text).close();
  } catch (error) {
    const cause = /^\d+:\d+: (.*?)\.?$/s.exec(messageOf(error))?.[1];
    if (cause === undefined) throw error;
    fail(cause);
  }
  return root ?? fail('there is no element');
}
