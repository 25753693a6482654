import { Buffer, isUtf8 } from 'node:buffer';
import type { Reserve } from '../base/arena.ts';
import { isUtf8Name, sniffCharset } from '../base/charset.ts';
import { type Content, isFileSlice, readAll } from '../base/content.ts';
import { FormatError, quote } from '../base/errors.ts';
import { limitOf, limits, MEGABYTE } from '../base/limits.ts';
import { child, childText, expandedName, isElement, type XmlElement } from '../xml/element.ts';
import { decodeXml } from '../xml/encoding.ts';
import { declaredEncoding, parseMessageXml } from '../xml/parse.ts';
import { bareId, findByStart, findByUrl } from './content-id.ts';
import { SoapFault, Soap11Mismatch, UPGRADE } from './fault.ts';
import { type MediaType, parseMediaType, tokenIn } from './media-type.ts';
import { type MimePart, splitMultipart } from './multipart.ts';
import { SOAP, SOAP_1_1, WSA, XOP } from './namespaces.ts';
import { holdsInclude, inclusionsIn, reconstitute } from './reconstitute.ts';
import { decodeBase64 } from './transfer-encoding.ts';

/** What an HTTP body holds, before it is read as SOAP. */
export interface SoapPackage {
  root: XmlElement;
  /** The bytes that `root` was parsed from. */
  source: Buffer;
  /** The same in UTF-8, if base64 has taken the place of an xop:Include, as it then has in `root`. */
  reconstituted?: Buffer | undefined;
  mediaType: MediaType;
  /** That of the MIME part with the envelope. */
  rootType?: MediaType | undefined;
  isMtom: boolean;
  /** The MIME parts other than the envelope, by Content-ID. */
  attachments: Map<string, Content>;
  /** The Content-ID of an attachment that has no Content-Transfer-Encoding. */
  unlabelledPart?: string | undefined;
  /** Why the charset in the Content-Type was overruled. */
  wrongCharset?: string | undefined;
  /** Why the charset that was obeyed may be wrong. */
  doubtfulCharset?: string | undefined;
}

export interface SoapMessage extends SoapPackage {
  headers: XmlElement[];
  /** The children of Body. */
  payload: XmlElement[];
}

/** Attachments may be of any size, but XML is parsed in memory. */
function loadEnvelope(content: Content, reserve?: Reserve): Promise<Buffer> {
  if (content.length === 0) throw new FormatError('it is empty');
  if (content.length > limits().envelopeMegabytes * MEGABYTE)
    throw new FormatError(
      `its XML has ${content.length} bytes, and ${limitOf('envelopeMegabytes')}. Send documents as MTOM attachments`,
    );
  if (isFileSlice(content) && content.length > MEGABYTE) reserve?.(content.length);
  return readAll(content);
}

function charsetOf({ parameters }: MediaType): string | undefined {
  const charset = tokenIn(parameters.get('charset') ?? '');
  return (charset.startsWith("'") ? charset.replaceAll("'", '') : charset) || undefined;
}

function parsePackage(
  xml: Buffer,
  mediaType: MediaType,
  rootType: MediaType | undefined,
  attachments: Map<string, Content>,
  unlabelledPart?: string,
): SoapPackage {
  let wrongCharset: string | undefined;
  let doubtfulCharset: string | undefined;
  const root = parseMessageXml(xml, {
    charset: charsetOf(rootType ?? mediaType),
    fallback: rootType && charsetOf(mediaType),
    onWrong: (message) => (wrongCharset = message),
    onDoubt: (message) => (doubtfulCharset = message),
  });
  const isMtom = rootType !== undefined;
  return {
    root,
    source: xml,
    reconstituted: undefined,
    mediaType,
    rootType,
    isMtom,
    attachments,
    unlabelledPart,
    wrongCharset,
    doubtfulCharset,
  };
}

/** The envelope in UTF-8, whatever it came in. */
export function envelopeBytes({ source, reconstituted, mediaType, rootType }: SoapPackage): Buffer {
  if (reconstituted) return reconstituted;
  const charset = charsetOf(rootType ?? mediaType);
  const named = sniffCharset(source) ?? charset ?? declaredEncoding(source) ?? 'utf-8';
  if (isUtf8Name(named) && isUtf8(source)) return source;
  return Buffer.from(decodeXml(source, { charset, fallback: rootType && charsetOf(mediaType) }));
}

/** ITI TF-2 V.8.2: any base64 may come as a part. Those of `scope` go back into the XML, and are no attachments then. */
export async function inlineParts(
  received: SoapPackage,
  scope = received.root,
  reserve?: Reserve,
): Promise<SoapPackage> {
  const { root, source, attachments } = received;
  const inclusions = inclusionsIn(scope, attachments);
  if (inclusions.length === 0) return received;
  if (source.length > MEGABYTE) reserve?.(source.length);
  received.reconstituted = await reconstitute(envelopeBytes(received), root, inclusions);
  const stillIncluded = new Set(includedBy([root], attachments));
  const inlined = new Set(inclusions.map(({ contentId }) => contentId));
  received.attachments = new Map([...attachments].filter(([id]) => stillIncluded.has(id) || !inlined.has(id)));
  return received;
}

/** The start of a body that is no XML, where the parser could only say so. */
function checkIsNotPacked(bytes: Buffer, contentType: string): void {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b)
    throw new FormatError('it is compressed with gzip, and needs the header Content-Encoding: gzip');
  if (bytes[0] !== 0x3c && /^\s*(?:--\S|MIME-Version:)/i.test(bytes.toString('latin1', 0, 40)))
    throw new FormatError(
      `it is a MIME package, but its Content-Type is ${quote(contentType)}; it must be multipart/related, with the boundary`,
    );
}

function partsById(parts: MimePart[]): Map<string, MimePart> {
  const byId = new Map<string, MimePart>();
  parts.forEach((part, index) => {
    const id = bareId(part.headers.get('content-id') ?? '') || `(part ${index + 1}, which has no Content-ID)`;
    if (byId.has(id)) throw new FormatError(`two MIME parts have the Content-ID ${quote(id)}`);
    byId.set(id, part);
  });
  return byId;
}

export async function readPackage(contentType: string, body: Content, reserve?: Reserve): Promise<SoapPackage> {
  const mediaType = parseMediaType(contentType);
  if (!mediaType.type.startsWith('multipart/')) {
    const xml = await loadEnvelope(body, reserve);
    checkIsNotPacked(xml, contentType);
    return parsePackage(xml, mediaType, undefined, new Map());
  }

  const boundary = mediaType.parameters.get('boundary');
  if (!boundary)
    throw new FormatError(`the multipart Content-Type ${quote(contentType)} has no MIME boundary parameter`);
  const parts = partsById(await splitMultipart(body, boundary, reserve));
  const [firstId = ''] = parts.keys();
  const start = bareId(mediaType.parameters.get('start') ?? '') || firstId;
  const rootId = findByStart(parts, start) ?? start;
  const rootPart = parts.get(rootId);
  if (!rootPart)
    throw new FormatError(
      `the Content-Type's start parameter names the MIME part ${quote(start)}, but the first part is ${quote(firstId)} and no other has that Content-ID`,
    );
  const attachments = new Map<string, Content>();
  let unlabelledPart: string | undefined;
  for (const [id, { headers, content }] of parts) {
    if (id === rootId) continue;
    attachments.set(id, content);
    if (!headers.has('content-transfer-encoding')) unlabelledPart ??= id;
  }
  const rootType = parseMediaType(rootPart.headers.get('content-type') ?? '');
  const xml = await loadEnvelope(rootPart.content, reserve);
  const received = parsePackage(xml, mediaType, rootType, attachments, unlabelledPart);
  // The documents in the Body stay in their parts.
  const [header] = received.root.children;
  return attachments.size > 0 && header?.name === 'Header' && holdsInclude(header)
    ? inlineParts(received, header, reserve)
    : received;
}

function versionMismatch(root: XmlElement, allowsSoap11: boolean): SoapFault {
  const needed = allowsSoap11
    ? `a SOAP 1.1 Envelope is in the namespace ${SOAP_1_1}`
    : `XDS.b needs a SOAP 1.2 Envelope, in the namespace ${SOAP}`;
  if (!isElement(root, SOAP_1_1, 'Envelope'))
    return new SoapFault('VersionMismatch', `The root element is ${expandedName(root)}; ${needed}.`, {
      headers: UPGRADE,
    });
  return new Soap11Mismatch(
    `The message is SOAP 1.1; ${needed}, with the Content-Type application/soap+xml.`,
    childText(child(root, SOAP_1_1, 'Header'), WSA, 'MessageID'),
  );
}

/** SOAP 1.2 Part 1, 5.1: an optional Header, then a Body, and nothing else. SOAP 1.1 lets elements follow the Body. */
export function readEnvelope(received: SoapPackage, allowsSoap11 = false): SoapMessage {
  const { root, source, reconstituted, mediaType, rootType, isMtom, attachments } = received;
  const { unlabelledPart, wrongCharset, doubtfulCharset } = received;
  const soap = allowsSoap11 && root.namespace === SOAP_1_1 ? SOAP_1_1 : SOAP;
  if (!isElement(root, soap, 'Envelope')) throw versionMismatch(root, allowsSoap11);
  const [first] = root.children;
  const header = first && isElement(first, soap, 'Header') ? first : undefined;
  const body = root.children[header ? 1 : 0];
  if (!body || !isElement(body, soap, 'Body') || (soap === SOAP && root.children.at(-1) !== body)) {
    const found = root.children.slice(0, 5).map((part) => (part.namespace === soap ? part.name : expandedName(part)));
    throw new SoapFault(
      'Sender',
      `The Envelope must hold a Header and then a Body, but holds ${found.join(', then ') || 'nothing'}.`,
    );
  }
  const [headers, payload] = [header?.children ?? [], body.children];
  return {
    root,
    source,
    reconstituted,
    mediaType,
    rootType,
    isMtom,
    attachments,
    unlabelledPart,
    wrongCharset,
    doubtfulCharset,
    headers,
    payload,
  };
}

export interface BinaryContent {
  content: Content;
  /** The MIME part that it came from, unless it was inline. */
  contentId?: string;
}

/** An element's base64Binary content, inline or by xop:Include. Only parts of the same message are ever followed. */
export function binaryContentOf(element: XmlElement, attachments: ReadonlyMap<string, Content>): BinaryContent {
  const include = child(element, XOP, 'Include');
  // XOP 3.2: an xop:Include is the only child. Anything else would be dropped in silence.
  const stranger = element.children.find((inner) => inner !== include);
  if (stranger)
    throw new FormatError(
      `it holds the element ${expandedName(stranger)}; it must hold base64, or one {${XOP}}Include`,
    );
  if (include && element.text.trim()) throw new FormatError('it holds both text and an xop:Include; it must hold one');
  if (!include) {
    const content = decodeBase64(element.text);
    if (!content)
      throw new FormatError(`its content ${quote(element.text.trim())} is neither base64 nor an xop:Include`);
    return { content };
  }
  const href = include.attributes.href?.trim() ?? '';
  if (!/^cid:/i.test(href))
    throw new FormatError(
      `its xop:Include has the href ${quote(href)}, which must be "cid:" and a MIME part's Content-ID`,
    );
  const contentId = findByUrl(attachments, href.slice('cid:'.length));
  const content = contentId !== undefined && attachments.get(contentId);
  if (content) return { content, contentId };
  throw new FormatError(`its xop:Include points at ${quote(href)}, and no MIME part has that Content-ID`);
}

/** The Content-IDs of the parts that these elements, or any inside them, include. */
export function includedBy(elements: readonly XmlElement[], attachments: ReadonlyMap<string, Content>): string[] {
  return elements.flatMap((element) =>
    isElement(element, XOP, 'Include')
      ? (findByUrl(attachments, element.attributes.href?.trim().slice('cid:'.length) ?? '') ?? [])
      : includedBy(element.children, attachments),
  );
}
