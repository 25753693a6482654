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

/** The document itself, or what it wraps as XDS-SD does. */
export function pdfOf(content: Buffer, body = cdaBodyOf(content)): Buffer | undefined {
  const wrapped = Buffer.from(childText(child(body, CDA, 'nonXMLBody'), CDA, 'text') ?? '', 'base64');
  return [content, wrapped].find(isPdf);
}

export const sectionTitlesOf = (body: XmlElement | undefined): string[] =>
  children(child(body, CDA, 'structuredBody'), CDA, 'component').flatMap(
    (component) => childText(child(component, CDA, 'section'), CDA, 'title') ?? [],
  );
