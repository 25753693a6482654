// The bytes of an association as PDUs (PS3.8 9.3), however they are cut into chunks.
import { Buffer } from 'node:buffer';
import { FormatError } from '../base/errors.ts';
import { Gathering } from '../base/gathering.ts';

export const PduType = { request: 1, accept: 2, reject: 3, data: 4, release: 5, released: 6, abort: 7 } as const;
/** PS3.8 table 9-26. */
export const AbortReason = { unrecognizedPdu: 1, unexpectedPdu: 2, invalidParameter: 6 } as const;

export const PDU_HEADER_BYTES = 6;
export const VALUE_HEADER_BYTES = 6;
export const IS_COMMAND = 1;
export const IS_LAST = 2;

/** Room for 128 contexts with every transfer syntax. */
const MAX_CONTROL_BYTES = 512 * 1024;
/** These have four bytes after their header. So has A-ABORT, which is never answered, so its length does not matter. */
const FIXED_TYPES: number[] = [PduType.reject, PduType.release, PduType.released];
const [SERVICE_USER, SERVICE_PROVIDER] = [0, 2];

/** The peer broke the protocol, so the association must be aborted. */
export class ProtocolError extends FormatError {
  readonly reason: number;

  constructor(reason: number, message: string) {
    super(message);
    this.reason = reason;
  }
}

/** Without a reason it is the application that gives up, which has no way to say why. */
export const abortPdu = (reason?: number): Buffer =>
  Buffer.of(PduType.abort, 0, 0, 0, 0, 4, 0, 0, reason ? SERVICE_PROVIDER : SERVICE_USER, reason ?? 0);

/** A broken PDU is the upper layer's to abort, with a reason (AA-8). A broken message is the application's (AA-1). */
export const reasonOf = (error: unknown): number | undefined =>
  error instanceof ProtocolError ? error.reason : undefined;

/** As much of a presentation data value as has come. */
export interface Piece {
  contextId: number;
  isCommand: boolean;
  /** It ends the command or the data set. */
  isLast: boolean;
  bytes: Buffer;
}

function isPossible(type: number, length: number): boolean {
  if (type === PduType.data) return length >= VALUE_HEADER_BYTES;
  return FIXED_TYPES.includes(type) ? length === 4 : length <= MAX_CONTROL_BYTES;
}

/** P-DATA-TF is passed on in pieces, so its length does not matter. Any other PDU comes whole. */
export class PduReader {
  readonly #isExpected: (type: number) => boolean;
  readonly #open = new Gathering();
  /** What is still to come of a P-DATA-TF, and of the value that is being read in it. */
  #dataLeft = 0;
  #value: { contextId: number; control: number; left: number } | undefined;

  constructor(isExpected: (type: number) => boolean) {
    this.#isExpected = isExpected;
  }

  get heldBytes(): number {
    return this.#open.length;
  }

  get isInside(): boolean {
    return this.#dataLeft > 0 || this.#open.length > 0;
  }

  drop(): void {
    this.#open.take();
  }

  /** Throws a ProtocolError, after which the stream cannot be read further. */
  *push(chunk: Buffer): Generator<Buffer | Piece> {
    let at = 0;
    const take = (count: number): Buffer => chunk.subarray(at, (at = Math.min(chunk.length, at + count)));
    const gather = (count: number): boolean => {
      if (this.#open.length < count) this.#open.append(take(count - this.#open.length));
      return this.#open.length >= count;
    };
    while (at < chunk.length) {
      if (this.#dataLeft > 0) {
        if (!this.#value && !gather(VALUE_HEADER_BYTES)) return;
        const value = (this.#value ??= this.#beginValue(this.#open.take()));
        const bytes = take(value.left);
        value.left -= bytes.length;
        this.#dataLeft -= bytes.length;
        if (value.left === 0) this.#value = undefined;
        const { contextId, control, left } = value;
        yield { contextId, isCommand: (control & IS_COMMAND) !== 0, isLast: !left && (control & IS_LAST) !== 0, bytes };
        continue;
      }
      const isWhole = gather(PDU_HEADER_BYTES);
      const type = this.#checkType(this.#open.bytes.readUInt8());
      if (!isWhole) return;
      const length = this.#open.bytes.readUInt32BE(2);
      if (!isPossible(type, length))
        throw new ProtocolError(AbortReason.invalidParameter, `a PDU of type ${type} has ${length} bytes`);
      if (type === PduType.data) {
        this.drop();
        this.#dataLeft = length;
      } else if (gather(PDU_HEADER_BYTES + length)) yield this.#open.take();
    }
  }

  #checkType(type: number): number {
    if (type < PduType.request || type > PduType.abort)
      throw new ProtocolError(AbortReason.unrecognizedPdu, `no PDU has the type ${type}`);
    if (!this.#isExpected(type))
      throw new ProtocolError(AbortReason.unexpectedPdu, `a PDU of type ${type} came out of turn`);
    return type;
  }

  #beginValue(header: Buffer): { contextId: number; control: number; left: number } {
    // The length counts the context's id and the control header.
    const left = header.readUInt32BE() - 2;
    this.#dataLeft -= VALUE_HEADER_BYTES;
    const after = this.#dataLeft - left;
    if (left < 0 || (after !== 0 && after < VALUE_HEADER_BYTES))
      throw new ProtocolError(AbortReason.invalidParameter, 'a presentation data value does not fit its PDU');
    return { contextId: header.readUInt8(4), control: header.readUInt8(5), left };
  }
}
