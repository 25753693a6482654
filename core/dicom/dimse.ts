// dcmjs-dimse, made silent. It negotiates associations and builds commands, but does not read the socket: it keeps no
// state machine and no bounds, drops what follows a command in its PDU, and its data sets lose private elements.
import type { Buffer } from 'node:buffer';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import type * as Dimse from 'dcmjs-dimse';
import { messageOf } from '../base/errors.ts';
import { Assembler, type Message } from './assemble.ts';
import type { Values } from './data-set.ts';
import { IMPLEMENTATION } from './file.ts';
import { messageBytes } from './message.ts';
import { AbortReason, type Piece, PduReader, PduType, ProtocolError } from './pdus.ts';
import { TITLES_AT } from './proposal.ts';

interface Logger {
  setLevel(level: 'silent'): void;
  getLogger(name: string): Logger;
}

const require = createRequire(import.meta.url);
export const dimse = require('dcmjs-dimse') as typeof Dimse;
const { log } = require('dcmjs') as { log: Logger };

for (const logger of [dimse.log, log, log.getLogger('validation.dcmjs')]) logger.setLevel('silent');
dimse.Implementation.setImplementationClassUid(IMPLEMENTATION.classUid);
dimse.Implementation.setImplementationVersion(IMPLEMENTATION.name);

/** A data set that goes through the library unparsed. `elements` are those that it asks for. */
export class EncodedDataset extends dimse.Dataset {
  readonly bytes: Buffer;

  constructor(bytes: Buffer, transferSyntax: string, elements: Record<string, string> = {}) {
    super(elements, transferSyntax);
    this.bytes = bytes;
  }
}

/** What is used of the library's private members. Tests cover each. */
interface Internals {
  association: Dimse.association.Association;
  /** Reads a PDU and emits its event, before it returns. */
  _processPdu(pdu: Buffer): Promise<void>;
  /** Stops its clock. */
  _reset(): void;
  _sendPdu(pdu: { writePdu(): Buffer }): void;
}

/** Either end of an association. Its owner feeds it the socket's bytes, and keeps the time. */
export class Peer extends dimse.Scp {
  /** The types of PDU that may come now, besides A-ABORT (PS3.8 9.2). */
  expected: number[] = [];
  protected readonly reader = new PduReader((type) => type === PduType.abort || this.expected.includes(type));
  protected readonly assembler: Assembler;
  /** The A-ASSOCIATE-RQ from its titles to its items, once one is taken. */
  protected requestFields: Buffer | undefined;
  readonly #socket: Socket;
  readonly #internals = this as unknown as Internals;
  #unreadable: unknown;

  constructor(socket: Socket, maxDataSetBytes: number) {
    super(socket);
    this.#socket = socket;
    this.assembler = new Assembler(maxDataSetBytes);
    this.#internals._reset();
    this.#internals._sendPdu = (pdu) => this.#send(pdu.writePdu());
    socket.setTimeout(0).removeAllListeners('data');
    this.on('networkError', (error: unknown) => (this.#unreadable = error));
  }

  #send(pdu: Buffer): void {
    // The library trims the titles and zeroes the reserved bytes, which must go back as they came (PS3.8 table 9-17).
    if (pdu[0] === PduType.accept) this.requestFields?.copy(pdu, TITLES_AT);
    if (this.#socket.writable) this.#socket.write(pdu);
  }

  /** Yields each message, and each PDU that carries none. Throws a FormatError. */
  *read(chunk: Buffer): Generator<Buffer | Message> {
    for (const part of this.reader.push(chunk)) {
      const whole = 'contextId' in part ? this.#assemble(part) : part;
      if (whole) yield whole;
    }
  }

  #assemble(piece: Piece): Message | undefined {
    if (!this.assembler.isInside && !this.syntaxOf(piece.contextId))
      throw new ProtocolError(AbortReason.invalidParameter, `the context ${piece.contextId} was not accepted`);
    return this.assembler.add(piece);
  }

  /** Lets the library act on a PDU that carries no message. Throws a ProtocolError. */
  negotiate(pdu: Buffer): void {
    void this.#internals._processPdu(pdu);
    if (this.#unreadable)
      throw new ProtocolError(AbortReason.invalidParameter, `a PDU cannot be read: ${messageOf(this.#unreadable)}`);
  }

  /** The context must be one that was proposed. */
  classOf(contextId: number): string {
    return this.#internals.association.getPresentationContext(contextId).getAbstractSyntaxUid();
  }

  /** Undefined unless that context was accepted. */
  syntaxOf(contextId: number): string | undefined {
    const context = this.#internals.association.getPresentationContexts().find(({ id }) => id === contextId)?.context;
    const isAccepted = context?.getResult() === dimse.constants.PresentationContextResult.Accept;
    return isAccepted ? context.getAcceptedTransferSyntaxUid() : undefined;
  }

  /** The library would take several new buffers of 256 KB to write a command, and copy a data set three times. */
  write(contextId: number, command: Values, dataSet?: Buffer): void {
    if (!this.#socket.writable) return;
    const maxPduBytes = this.#internals.association.getMaxPduLength();
    this.#socket.cork();
    for (const bytes of messageBytes(command, dataSet, contextId, maxPduBytes)) this.#socket.write(bytes);
    this.#socket.uncork();
  }
}

export const commandOf = (message: Dimse.requests.CStoreRequest | Dimse.responses.CStoreResponse): Values =>
  message.getCommandDataset().getElements() as Values;
