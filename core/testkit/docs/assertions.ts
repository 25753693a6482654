// Describes what a step checks in a response.
import type { XmlElement } from '../../xml/element.ts';
import { isDeclaration } from '../../xml/prefixes.ts';
import { processOf } from '../runner/judges/processes.ts';
import { allNamed } from '../runner/tree.ts';

export interface AssertionDoc {
  id: string | undefined;
  description: string | undefined;
  /** The built-in comparison that it names, in place of an XPath expression. */
  process: string | undefined;
  /** What that comparison, or a list of Validations, demands. */
  meaning: string | undefined;
  /** The XPath expression, or else the comparison's arguments. */
  text: string;
}

/** Drops the indentation that the text has from its place in the XML, and keeps its own. */
export function dedent(text: string): string {
  const [first = '', ...rest] = text.split('\n').map((line) => line.trimEnd());
  const margin = rest.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first.trimStart(), ...rest.map((line) => line.slice(margin))].join('\n').replace(/^\n+/, '').trimEnd();
}

/** An element and all within it, one a line. */
export function outline({ name, attributes, text, children }: XmlElement): string[] {
  const written = Object.entries(attributes)
    .filter(([key]) => !isDeclaration(key))
    .map(([key, value]) => `${key}="${value}"`);
  return [
    [name, ...written, text.replace(/\s+/g, ' ').trim()].filter(Boolean).join(' '),
    ...children.flatMap(outline).map((line) => `  ${line}`),
  ];
}

export const describeAssertion = (assertion: XmlElement): AssertionDoc => ({
  id: assertion.attributes.id,
  description: assertion.attributes.desc,
  process: assertion.attributes.process,
  meaning: processOf(assertion)?.meaning,
  text: [dedent(assertion.text), ...assertion.children.flatMap(outline)].filter(Boolean).join('\n'),
});

export function assertionsOf(transaction: XmlElement | undefined): AssertionDoc[] {
  return allNamed(transaction, 'Assertions')
    .flatMap((assertions) => allNamed(assertions, 'Assert'))
    .map(describeAssertion);
}

export function contentChecksOf(transaction: XmlElement | undefined): string[] {
  return allNamed(transaction, 'ExpectedContents')
    .flatMap(({ children }) => children)
    .map((check) => outline(check).join('\n'));
}
