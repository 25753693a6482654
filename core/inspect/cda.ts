// What a viewer needs of a CDA document.
import { Buffer } from 'node:buffer';
import { FormatError } from '../base/errors.ts';
import { child, children, childText, type XmlElement } from '../xml/element.ts';
import { parseXml } from '../xml/parse.ts';

const CDA = 'urn:hl7-org:v3';

export const isPdf = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 5) === '%PDF-';

/** Undefined for anything but a well-formed CDA. */
export function cdaBodyOf(content: Buffer): XmlElement | undefined {
  if (!/^[^!-~]*</.test(content.toString('latin1', 0, 200))) return undefined;
  try {
    return child(parseXml(content), CDA, 'component');
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** The document that a CDA wraps, as XDS-SD does. It is empty if there is none. */
export function wrappedIn(body: XmlElement | undefined): Buffer {
  const element = child(child(body, CDA, 'nonXMLBody'), CDA, 'text');
  const text = element?.text.trim() ?? '';
  // Some sources leave out representation="B64".
  const decoded = Buffer.from(text, 'base64');
  return element?.attributes.representation === 'B64' || isPdf(decoded) ? decoded : Buffer.from(text);
}

/** The document itself, or the one that it wraps. */
export const pdfOf = (content: Buffer, body = cdaBodyOf(content)): Buffer | undefined =>
  [content, wrappedIn(body)].find(isPdf);

export const sectionTitlesOf = (body: XmlElement | undefined): string[] =>
  children(child(body, CDA, 'structuredBody'), CDA, 'component').flatMap(
    (component) => childText(child(component, CDA, 'section'), CDA, 'title') ?? [],
  );
