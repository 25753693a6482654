// An element as its sender wrote it. A signature depends on prefixes and white space, which the parsed tree lacks.
import type { Buffer } from 'node:buffer';
import type { XmlElement } from '../xml/element.ts';
import type { Prefixes } from '../xml/prefixes.ts';
import { spansOf } from '../xml/spans.ts';
import { attribute } from '../xml/write.ts';

/** An element and all inside it, in the order of the document. */
export function elementsIn(root: XmlElement, found: XmlElement[] = []): XmlElement[] {
  found.push(root);
  for (const inner of root.children) elementsIn(inner, found);
  return found;
}

/** Those of names, of values such as xsi:type's, and of InclusiveNamespaces. One too many does no harm. */
function prefixesUsedIn(source: string): Set<string> {
  const used = new Set<string>();
  for (const [, prefix = ''] of source.matchAll(/[<>\s"']([^<>\s"':]+):/g)) used.add(prefix);
  for (const [, list = ''] of source.matchAll(/PrefixList\s*=\s*["']([^"']*)/g))
    for (const prefix of list.split(/\s+/)) used.add(prefix === '#default' ? '' : prefix);
  if (/<[^<>\s:/!?]+[\s/>]/.test(source)) used.add('');
  return used;
}

/**
 * `xml` is the UTF-8 from which `root` was parsed. The declarations that the element needs from its ancestors are added
 * to its start tag, which under exclusive canonicalization changes nothing that was signed.
 */
export function cutOut(xml: Buffer, root: XmlElement, element: XmlElement): string {
  const [span] = spansOf(xml, root, [element]);
  const source = xml.toString('utf8', span?.start, span?.end);
  const needed = prefixesUsedIn(source);
  let declarations = '';
  for (let scope: Prefixes = element.prefixes; scope.outer; scope = scope.outer) {
    const name = scope.prefix ? `xmlns:${scope.prefix}` : 'xmlns';
    if (needed.delete(scope.prefix) && element.attributes[name] === undefined)
      declarations += attribute(name, scope.namespace);
  }
  const nameEnd = source.search(/[ \t\r\n/>]/);
  return declarations ? source.slice(0, nameEnd) + declarations + source.slice(nameEnd) : source;
}
