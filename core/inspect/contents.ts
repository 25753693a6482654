// The XDS objects and the documents in a message, wherever in it they are.
import type { Buffer } from 'node:buffer';
import { readAll } from '../base/content.ts';
import { FormatError } from '../base/errors.ts';
import { readAddress } from '../metadata/ebrim/documents.ts';
import { readObjects } from '../metadata/ebrim/read.ts';
import type { Metadata } from '../metadata/model.ts';
import { XDS } from '../metadata/vocabulary.ts';
import { binaryContentOf } from '../soap/read.ts';
import { child, isElement, type XmlElement } from '../xml/element.ts';
import { parseXmlText } from '../xml/parse.ts';
import { attempt, type Message, textOf, unpack } from './unpack.ts';

export interface HeldDocument {
  /** The id of its DocumentEntry, or in a retrieve's response its uniqueId. */
  name: string;
  content: Buffer;
  isCut: boolean;
}

export interface Contents {
  metadata: Metadata;
  documents: HeldDocument[];
}

const OBJECTS = ['ExtrinsicObject', 'RegistryPackage', 'Association', 'Classification', 'ObjectRef'];

/** The outermost elements that are wanted. */
const findAll = (element: XmlElement, isWanted: (element: XmlElement) => boolean): XmlElement[] =>
  isWanted(element) ? [element] : element.children.flatMap((inner) => findAll(inner, isWanted));

/** Nothing is in a message that cannot be parsed. */
export async function contentsOf(message: Message): Promise<Contents> {
  const { main, parts } = await unpack(message);
  const text = await textOf(main);
  const root = await attempt(() => parseXmlText(text));
  if (root instanceof FormatError) return { metadata: readObjects([]), documents: [] };
  const attachments = new Map(parts.map(({ contentId, content }) => [contentId, content]));
  const documents: HeldDocument[] = [];
  for (const holder of findAll(root, (element) =>
    ['Document', 'DocumentResponse'].some((name) => isElement(element, XDS, name)),
  )) {
    const found = await attempt(() => binaryContentOf(child(holder, XDS, 'Document') ?? holder, attachments));
    const name = holder.attributes.id?.trim() ?? readAddress(holder).uniqueId;
    if (found instanceof FormatError) continue;
    const isCut = parts.some((part) => part.isCut && part.contentId === found.contentId);
    documents.push({ name, content: await readAll(found.content), isCut });
  }
  return { metadata: readObjects(findAll(root, ({ name }) => OBJECTS.includes(name))), documents };
}
