// What dcmjs-dimse does not check in an A-ASSOCIATE-RQ or -AC (PS3.8 9.3.2 and 9.3.3), or would misread.
import { Buffer } from 'node:buffer';
import { FormatError } from '../base/errors.ts';
import { AbortReason, PDU_HEADER_BYTES, ProtocolError } from './pdus.ts';

/** Where the AE titles start, and where the items do. */
export const [TITLES_AT, ITEMS_AT] = [10, 74];
const ITEM_HEADER_BYTES = 4;
/** With the id, the result and two reserved bytes. */
const CONTEXT_HEADER_BYTES = 8;
const ItemType = {
  applicationContext: 0x10,
  proposedContext: 0x20,
  answeredContext: 0x21,
  abstractSyntax: 0x30,
  transferSyntax: 0x40,
  userInformation: 0x50,
  maximumLength: 0x51,
  role: 0x54,
} as const;
const DICOM_CONTEXT = '1.2.840.10008.3.1.1.1';

/** The result, source and reason of PS3.8 table 9-21. */
export type Rejection = [result: number, source: number, reason: number];
export const LIMIT_EXCEEDED: Rejection = [2, 3, 2];
const UNKNOWN_VERSION: Rejection = [1, 2, 2];
const UNKNOWN_CONTEXT: Rejection = [1, 1, 2];

const invalid = (what: string): ProtocolError =>
  new ProtocolError(AbortReason.invalidParameter, `the A-ASSOCIATE PDU ${what}`);

/** Only the items that are asked for are used, since 9.3.1 says to skip unknown ones. */
function itemsOf(bytes: Buffer, start: number, type: number): Buffer[] {
  const items: Buffer[] = [];
  for (let at = start; at + ITEM_HEADER_BYTES <= bytes.length;) {
    const end = at + ITEM_HEADER_BYTES + bytes.readUInt16BE(at + 2);
    if (end > bytes.length) throw invalid('has an item that is cut short');
    if (bytes[at] === type) items.push(bytes.subarray(at, end));
    at = end;
  }
  return items;
}

function itemWith(item: Buffer, headerBytes: number, subItems: Buffer[]): Buffer {
  const tidy = Buffer.concat([item.subarray(0, headerBytes), ...subItems]);
  tidy.writeUInt16BE(tidy.length - ITEM_HEADER_BYTES, 2);
  return tidy;
}

/** Of the user information only what is acted on is kept, so nothing else is granted (PS3.7 D.3.3). */
function pduWith(pdu: Buffer, contexts: Buffer[]): Buffer {
  const users = itemsOf(pdu, ITEMS_AT, ItemType.userInformation).map((user) => {
    const lengths = itemsOf(user, ITEM_HEADER_BYTES, ItemType.maximumLength);
    const roles = itemsOf(user, ITEM_HEADER_BYTES, ItemType.role);
    if (lengths.some(({ length }) => length !== 8)) throw invalid('has a maximum length that is not of 4 bytes');
    if (roles.some((role) => role.length < 8 || role.length !== 8 + role.readUInt16BE(ITEM_HEADER_BYTES)))
      throw invalid('has a role selection of the wrong length');
    return itemWith(user, ITEM_HEADER_BYTES, [...lengths, ...roles]);
  });
  const tidy = Buffer.concat([pdu.subarray(0, ITEMS_AT), ...contexts, ...users]);
  tidy.writeUInt32BE(tidy.length - PDU_HEADER_BYTES, 2);
  return tidy;
}

function hasOurVersion(pdu: Buffer): boolean {
  if (pdu.length < ITEMS_AT) throw invalid('is cut short');
  return (pdu.readUInt16BE(PDU_HEADER_BYTES) & 1) === 1;
}

const applicationContextsOf = (pdu: Buffer): string[] =>
  itemsOf(pdu, ITEMS_AT, ItemType.applicationContext).map((item) =>
    item.toString('latin1', ITEM_HEADER_BYTES).replaceAll('\0', '').trim(),
  );

const idOf = (context: Buffer): number => context[ITEM_HEADER_BYTES] ?? 0;

function tidyProposed(context: Buffer): Buffer {
  const classes = itemsOf(context, CONTEXT_HEADER_BYTES, ItemType.abstractSyntax);
  if (idOf(context) % 2 === 0) throw invalid('has an even context id');
  if (classes.length !== 1) throw invalid('has a context without exactly one abstract syntax');
  const syntaxes = itemsOf(context, CONTEXT_HEADER_BYTES, ItemType.transferSyntax);
  return itemWith(context, CONTEXT_HEADER_BYTES, [...classes, ...syntaxes]);
}

function tidyAnswered(context: Buffer): Buffer {
  if (context.length < CONTEXT_HEADER_BYTES) throw invalid('has a context that is cut short');
  // Table 9-18: the syntax of a context that is refused is not tested.
  if (context[6] !== 0) return itemWith(context, CONTEXT_HEADER_BYTES, []);
  const syntaxes = itemsOf(context, CONTEXT_HEADER_BYTES, ItemType.transferSyntax);
  if (syntaxes.length !== 1) throw invalid('accepts a context without exactly one transfer syntax');
  return itemWith(context, CONTEXT_HEADER_BYTES, syntaxes);
}

/**
 * Why the request must be rejected, or else the request as the library reads it rightly: with its contexts in rising
 * order, since it would number them anew. Throws a ProtocolError.
 */
export function vetProposal(pdu: Buffer): Buffer | Rejection {
  if (!hasOurVersion(pdu)) return UNKNOWN_VERSION;
  const names = applicationContextsOf(pdu);
  if (names.length === 0 || names.some((name) => name !== DICOM_CONTEXT)) return UNKNOWN_CONTEXT;
  const contexts = itemsOf(pdu, ITEMS_AT, ItemType.proposedContext).map(tidyProposed);
  if (contexts.length === 0) throw invalid('has no presentation context');
  if (new Set(contexts.map(idOf)).size < contexts.length) throw invalid('has a context id twice');
  contexts.sort((a, b) => idOf(a) - idOf(b));
  return pduWith(pdu, contexts);
}

/** The acceptance as the library reads it rightly. Throws a FormatError. */
export function vetAcceptance(pdu: Buffer): Buffer {
  if (!hasOurVersion(pdu)) throw invalid('is of another protocol version');
  // 7.1.1.2 lets the acceptor name another, and has the requestor abort.
  if (applicationContextsOf(pdu).some((name) => name !== DICOM_CONTEXT))
    throw new FormatError('it names another application context');
  return pduWith(pdu, itemsOf(pdu, ITEMS_AT, ItemType.answeredContext).map(tidyAnswered));
}
