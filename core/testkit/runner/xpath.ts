// The one module that knows xpath and xmldom.
import type * as Dom from '@xmldom/xmldom';
import type XPath from 'xpath';
import { messageOf } from '../../base/errors.ts';
import { onFirstUse } from '../../base/on-first-use.ts';
import type { XmlElement } from '../../xml/element.ts';
import { isDeclaration, namespaceOf } from '../../xml/prefixes.ts';
import { Failure } from './errors.ts';
import { type Bindings, substituteText } from './tree.ts';

const dom = onFirstUse<typeof Dom>('@xmldom/xmldom');
const xpath = onFirstUse<typeof XPath>('xpath');

/** Gives the string value of an XPath 1.0 expression. `place` is where the expression stands, for errors. */
export type Evaluate = (expression: string, place: string) => string;

function toDom(document: Dom.Document, element: XmlElement): Dom.Element {
  const node = document.createElementNS(element.namespace || null, element.name);
  for (const [name, value] of Object.entries(element.attributes)) {
    if (value === undefined || isDeclaration(name)) continue;
    const colon = name.indexOf(':');
    node.setAttributeNS(colon < 0 ? null : namespaceOf(element.prefixes, name.slice(0, colon)), name, value);
  }
  // Layout is dropped, so that a log gives the same values from memory as from its file.
  const text = element.children.length > 0 ? element.text.trim() : element.text;
  if (text) node.appendChild(document.createTextNode(text));
  for (const inner of element.children) node.appendChild(toDom(document, inner));
  return node;
}

/** The element is the context node, and the root that `//` starts from. */
export function xpathOver(element: XmlElement): Evaluate {
  let root: Dom.Element | undefined;
  return (expression, place) => {
    if (!root) {
      const document = new (dom().DOMImplementation)().createDocument(null, '');
      document.appendChild((root = toDom(document, element)));
    }
    try {
      return xpath()
        .parse(expression.trim())
        .evaluateString({ node: root as unknown as Node });
    } catch (error) {
      throw new Failure(`${place}: ${oneLine(expression)} is not XPath 1.0: ${messageOf(error)}.`);
    }
  };
}

export const oneLine = (expression: string): string => expression.trim().replace(/\s*\n\s*/g, ' ');

function literal(value: string): string {
  if (!value.includes("'")) return `'${value}'`;
  return value.includes('"') ? `concat('${value.replaceAll("'", `', "'", '`)}')` : `"${value}"`;
}

const LITERAL_OR_CODE = /'[^']*'|"[^"]*"|[^'"]+/g;

/** A value that lands in a string literal stays inside it, whatever quotes it holds. */
export function substituteXpath(expression: string, bindings: Bindings): string {
  return expression.replace(LITERAL_OR_CODE, (part) =>
    /^['"]/.test(part) ? literal(substituteText(part.slice(1, -1), bindings)) : substituteText(part, bindings),
  );
}

/** The two sides of `a = b` and the like, so that a failure can show their values. */
export function sidesOf(expression: string): [left: string, right: string] | undefined {
  let masked = expression.replace(/'[^']*'|"[^"]*"/g, (part) => '_'.repeat(part.length));
  const innermost = /\([^()[\]]*\)|\[[^()[\]]*\]/g;
  while (masked.search(innermost) >= 0) masked = masked.replace(innermost, (part) => '_'.repeat(part.length));
  const [operator, other] = masked.matchAll(/[!<>]=|[=<>]/g);
  if (!operator || other || /\s(and|or)\s/.test(masked)) return undefined;
  return [expression.slice(0, operator.index), expression.slice(operator.index + operator[0].length)];
}
