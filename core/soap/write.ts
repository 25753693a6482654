import { randomUUID } from 'node:crypto';
import type { Content, Piece } from '../base/content.ts';
import { newUuid } from '../base/ids.ts';
import { textElement } from '../xml/write.ts';
import { faultAction, Soap11Mismatch, type SoapFault, writeFault, writeFault11 } from './fault.ts';
import {
  ANONYMOUS,
  SOAP,
  SOAP_1_1,
  SOAP_1_1_MEDIA_TYPE,
  SOAP_MEDIA_TYPE,
  WSA,
  XOP,
  XOP_MEDIA_TYPE,
} from './namespaces.ts';

export interface Attachment {
  contentId: string;
  mimeType: string;
  content: Content;
}

/** The XML inside Body, with the attachments that it refers to. */
export interface Payload {
  xml: Piece[];
  attachments?: Attachment[];
}

export interface EnvelopeOptions {
  action: string;
  mtom: boolean;
  /** XML for the header blocks after Action and MessageID. */
  headers: string;
  /** SOAP 1.1, whose action goes in the HTTP header SOAPAction and not in the Content-Type. */
  soap11?: boolean | undefined;
  /** For a receiver that may not know WS-Addressing. */
  isAddressingOptional?: boolean | undefined;
}

export interface HttpBody {
  contentType: string;
  pieces: Piece[];
}

const envelopeStart = (namespace: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?><s:Envelope xmlns:s="${namespace}" xmlns:a="${WSA}"><s:Header>`;
const VERSION_1_2 = { envelope: envelopeStart(SOAP), mediaType: SOAP_MEDIA_TYPE };
const VERSION_1_1 = { envelope: envelopeStart(SOAP_1_1), mediaType: SOAP_1_1_MEDIA_TYPE };
const ENVELOPE_END = '</s:Body></s:Envelope>';

export function requestHeaders(url: string): string {
  return `<a:ReplyTo><a:Address>${ANONYMOUS}</a:Address></a:ReplyTo>${textElement('a:To', url)}`;
}

export function replyHeaders(requestId: string | undefined): string {
  return textElement('a:RelatesTo', requestId);
}

/** Adds a document to `attachments`, and returns the xop:Include that stands for it. */
export function attach(attachments: Attachment[], mimeType: string, content: Content): string {
  // RFC 2045, 7: unique in the world, not only in its message.
  const contentId = `document${attachments.length + 1}.${randomUUID()}@xdskit`;
  attachments.push({ contentId, mimeType, content });
  return `<xop:Include xmlns:xop="${XOP}" href="cid:${contentId}"/>`;
}

function partStart(boundary: string, contentType: string, contentId: string): string {
  return `--${boundary}\r\nContent-Type: ${contentType}\r\nContent-Transfer-Encoding: binary\r\nContent-ID: <${contentId}>\r\n\r\n`;
}

/** RFC 2045, 5.1. */
const TOKEN = "[\\w!#$%&'*+.^`{|}~-]+";
const QUOTED = '"(?:[ !#-[\\]-~]|\\\\[ -~])*"';
const DISCRETE_TYPE = new RegExp(
  `^(?!multipart/|message/)${TOKEN}/${TOKEN}(?: *; *${TOKEN}=(?:${TOKEN}|${QUOTED}))*$`,
  'i',
);
const MAX_TYPE_CHARACTERS = 256;

// A document's type comes from its sender, and must not break the header. Readers would unpack a composite type.
const asPartType = (mimeType: string): string =>
  mimeType.length <= MAX_TYPE_CHARACTERS && DISCRETE_TYPE.test(mimeType) ? mimeType : 'application/octet-stream';

export function writeSoap(
  { xml, attachments = [] }: Payload,
  { action, mtom, headers, soap11, isAddressingOptional }: EnvelopeOptions,
): HttpBody {
  const { envelope, mediaType } = soap11 ? VERSION_1_1 : VERSION_1_2;
  const actionParameter = soap11 ? '' : `; action="${action}"`;
  const start = `${envelope}<a:Action${isAddressingOptional ? '' : ' s:mustUnderstand="1"'}>${action}</a:Action><a:MessageID>${newUuid()}</a:MessageID>${headers}</s:Header><s:Body>`;
  if (!mtom)
    return {
      contentType: `${mediaType}; charset=UTF-8${actionParameter}`,
      pieces: [start, ...xml, ENVELOPE_END],
    };

  const unique = randomUUID();
  const boundary = `xdskit-${unique}`;
  const rootId = `envelope.${unique}@xdskit`;
  const pieces = [
    partStart(boundary, `${XOP_MEDIA_TYPE}; charset=UTF-8; type="${mediaType}"`, rootId) + start,
    ...xml,
    ENVELOPE_END,
  ];
  for (const { contentId, mimeType, content } of attachments)
    pieces.push(`\r\n${partStart(boundary, asPartType(mimeType), contentId)}`, content);
  pieces.push(`\r\n--${boundary}--\r\n`);
  // The action is beside start-info, as in ITI TF-2 V.9.3, and not inside it, as in the example of XOP 5.
  const contentType = `multipart/related; boundary="${boundary}"; type="${XOP_MEDIA_TYPE}"; start="<${rootId}>"; start-info="${mediaType}"${actionParameter}`;
  return { contentType, pieces };
}

/** No header must be understood, since a client of SOAP 1.1 may not know WS-Addressing either. */
export function writeSoap11Fault(fault: SoapFault, requestId: string | undefined): HttpBody {
  const headers = textElement('a:Action', faultAction(fault)) + replyHeaders(requestId) + fault.headers;
  return {
    contentType: `${VERSION_1_1.mediaType}; charset=UTF-8`,
    pieces: [`${VERSION_1_1.envelope}${headers}</s:Header><s:Body>${writeFault11(fault)}${ENVELOPE_END}`],
  };
}

/** `headers` is XML for further header blocks. */
export function writeSoapFault(
  fault: SoapFault,
  requestId?: string,
  { headers = '', mtom = false, isAddressingOptional }: Partial<Omit<EnvelopeOptions, 'action' | 'soap11'>> = {},
): HttpBody {
  if (fault instanceof Soap11Mismatch) return writeSoap11Fault(fault, fault.requestId);
  return writeSoap(
    { xml: [writeFault(fault)] },
    {
      action: faultAction(fault),
      mtom,
      headers: replyHeaders(requestId) + headers + fault.headers,
      isAddressingOptional,
    },
  );
}
