// XOP 3.2, for the base64 that is no document, such as the certificate in an assertion's signature.
import { Buffer } from 'node:buffer';
import { type Content, readAll } from '../base/content.ts';
import { MEGABYTE } from '../base/limits.ts';
import { isElement, type XmlElement } from '../xml/element.ts';
import { spansOf } from '../xml/spans.ts';
import { findByUrl } from './content-id.ts';
import { XOP } from './namespaces.ts';

/** What is larger stays in its part: an assertion may have a sixteenth of this. */
const MAX_BYTES = MEGABYTE;
const MAX_INCLUSIONS = 1000;

export interface Inclusion {
  holder: XmlElement;
  contentId: string;
  content: Content;
}

export const holdsInclude = (element: XmlElement): boolean =>
  isElement(element, XOP, 'Include') || element.children.some(holdsInclude);

/** Those inside `scope` whose parts are there, as far as the bounds allow. */
export function inclusionsIn(scope: XmlElement, attachments: ReadonlyMap<string, Content>): Inclusion[] {
  const found: Inclusion[] = [];
  let room = MAX_BYTES;
  const visit = (holder: XmlElement): void => {
    const [first, second] = holder.children;
    if (!first || second || !isElement(first, XOP, 'Include')) return holder.children.forEach(visit);
    const href = first.attributes.href?.trim() ?? '';
    if (holder.text.trim() || !/^cid:/i.test(href) || found.length === MAX_INCLUSIONS) return;
    const contentId = findByUrl(attachments, href.slice('cid:'.length));
    const content = contentId !== undefined && attachments.get(contentId);
    if (!content || content.length > room) return;
    room -= content.length;
    found.push({ holder, contentId, content });
  };
  visit(scope);
  return found;
}

/** Puts base64 in each xop:Include's place, in the tree and in a copy of `xml`, the UTF-8 that it was parsed from. */
export async function reconstitute(xml: Buffer, root: XmlElement, inclusions: Inclusion[]): Promise<Buffer> {
  const includes = inclusions.flatMap(({ holder }) => holder.children);
  const spans = spansOf(xml, root, includes);
  const pieces: Buffer[] = [];
  for (const [index, { holder, content }] of inclusions.entries()) {
    holder.text = (await readAll(content)).toString('base64');
    holder.children = [];
    pieces.push(xml.subarray(spans[index - 1]?.end, spans[index]?.start), Buffer.from(holder.text));
  }
  return Buffer.concat([...pieces, xml.subarray(spans.at(-1)?.end)]);
}
