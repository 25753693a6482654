// The user of Storage (PS3.4 B): one association, and one C-STORE at a time.
import { Buffer } from 'node:buffer';
import { connect, type Socket } from 'node:net';
import { hangUp } from '../base/connection.ts';
import { codeOf, FormatError, messageOf } from '../base/errors.ts';
import type { Message } from './assemble.ts';
import { commandOf, dimse, EncodedDataset, Peer } from './dimse.ts';
import type { Identity } from './file.ts';
import { abortPdu, PduType, reasonOf } from './pdus.ts';
import { vetAcceptance } from './proposal.ts';
import { C_STORE, IS_RESPONSE } from './services.ts';

/** Their ids are the odd numbers of one byte. */
export const MAX_CONTEXTS = 128;
/** The longest wait for a system to close after our last PDU: the ARTIM timer of Sta13 (PS3.8 9.2). */
const MAX_LINGER_MS = 1000;

export interface Destination {
  host: string;
  port: number;
  calledAeTitle: string;
  callingAeTitle: string;
}

export type Context = Omit<Identity, 'sopInstanceUid'>;

export interface StoreReply {
  /** A faulty system leaves it out. */
  status: number | undefined;
  comment: string;
}

/** There is no association, or no longer. */
export class AssociationError extends Error {
  override name = 'AssociationError';
  readonly timedOut: boolean;

  constructor(message: string, timedOut: boolean) {
    super(message);
    this.timedOut = timedOut;
  }
}

/** PS3.8 table 9-21, by source and reason. */
const REJECTIONS: Record<string, string> = {
  '1.2': 'it does not support the application context',
  '1.3': 'it does not know the calling AE title',
  '1.7': 'it does not know the called AE title',
  '2.2': 'it does not support the protocol version',
  '3.1': 'it is congested',
  '3.2': 'it has reached its limit of associations',
};

/** PS3.8 table 9-26, likewise. */
const ABORTS: Record<string, string> = {
  '2.1': ' over an unrecognized PDU',
  '2.2': ' over an unexpected PDU',
  '2.4': ' over an unrecognized parameter',
  '2.5': ' over an unexpected parameter',
  '2.6': ' over an invalid parameter value',
};

const SOCKET_ERRORS: Record<string, string> = {
  ECONNREFUSED: 'refused the connection',
  ECONNRESET: 'reset the connection',
  EPIPE: 'closed the connection',
  ENOTFOUND: 'has an unknown host name',
};

export const nameOf = ({ calledAeTitle, host, port }: Destination): string => `${calledAeTitle} at ${host}:${port}`;

export class Sender {
  readonly #socket: Socket;
  readonly #peer: Peer;
  readonly #name: string;
  readonly #timeoutMs: number;
  readonly #association: InstanceType<typeof dimse.association.Association>;
  #failure: AssociationError | undefined;
  #reject: ((failure: AssociationError) => void) | undefined;
  #onMessage: ((message: Message) => void) | undefined;
  #lastMessageId = 0;
  /** Runs from the first byte of an answer, since a peer that trickles is never silent. */
  #deadline: NodeJS.Timeout | undefined;

  /** `timeoutMs` is the longest silence before an answer, and the longest that one may then take. Rejects with an AssociationError. */
  static async open(destination: Destination, contexts: Context[], timeoutMs: number): Promise<Sender> {
    const sender = new Sender(destination, timeoutMs);
    const association = sender.#association;
    for (const { sopClassUid, transferSyntax } of contexts)
      association.addTransferSyntaxToPresentationContext(
        association.addPresentationContext(sopClassUid),
        transferSyntax,
      );
    await sender.#ask<unknown>((resolve) => {
      sender.#peer.expected = [PduType.accept, PduType.reject];
      sender.#peer.on('associationAccepted', () => {
        sender.#peer.expected = [PduType.data, PduType.release];
        resolve(undefined);
      });
      sender.#socket.once('connect', () => sender.#peer.sendAssociationRequest(association));
    });
    return sender;
  }

  private constructor(destination: Destination, timeoutMs: number) {
    this.#name = nameOf(destination);
    this.#timeoutMs = timeoutMs;
    this.#association = new dimse.association.Association(destination.callingAeTitle, destination.calledAeTitle);
    // These listeners come before the library's, whose errors have lost their cause.
    this.#socket = connect({ host: destination.host, port: destination.port })
      .setNoDelay()
      .on('timeout', () => this.#giveUp())
      .on('error', (error) => this.#fail(SOCKET_ERRORS[codeOf(error) ?? ''] ?? `failed: ${messageOf(error)}`))
      .on('close', () => this.#fail('closed the connection'));
    // No answer to a C-STORE has a data set.
    this.#peer = new Peer(this.#socket, 0);
    this.#socket.on('data', (chunk: Buffer) => this.#read(chunk));
    this.#peer.on('associationRejected', ({ source, reason }: { source: number; reason: number }) =>
      this.#fail(`rejected the association: ${REJECTIONS[`${source}.${reason}`] ?? 'it gave no reason'}`),
    );
  }

  #read(chunk: Buffer): void {
    if (this.#reject) this.#deadline ??= setTimeout(() => this.#giveUp(), this.#timeoutMs);
    try {
      for (const part of this.#peer.read(chunk)) {
        if (this.#failure) return;
        if (!Buffer.isBuffer(part)) this.#onMessage?.(part);
        else if (part[0] === PduType.abort)
          return this.#fail(`aborted the association${ABORTS[`${part[8]}.${part[9]}`] ?? ''}`);
        else if (part[0] === PduType.release) {
          this.#peer.sendAssociationReleaseResponse();
          // When both ask at once, the requestor answers first and waits for its own answer (PS3.8 7.2.2).
          if (this.#peer.expected.includes(PduType.released)) this.#peer.expected = [PduType.released];
          else return this.#leave('released the association');
        } else this.#peer.negotiate(part[0] === PduType.accept ? vetAcceptance(part) : part);
      }
    } catch (error) {
      if (this.#failure) return;
      this.#socket.write(abortPdu(reasonOf(error)));
      this.#leave(`answered with something that is not DICOM (${messageOf(error)})`);
    }
  }

  #giveUp(): void {
    if (this.#failure) return;
    if (this.#socket.connecting) this.#socket.destroy();
    else this.#socket.write(abortPdu());
    this.#leave(`did not answer within ${this.#timeoutMs} ms`, true);
  }

  /** Our last PDU may wait behind a data set, and closing at once would lose it. */
  #leave(what: string, timedOut = false): void {
    hangUp(this.#socket, Math.min(this.#timeoutMs, MAX_LINGER_MS));
    this.#report(what, timedOut);
  }

  #fail(what: string): void {
    this.#socket.destroy();
    this.#report(what, false);
  }

  #report(what: string, timedOut: boolean): void {
    this.#failure ??= new AssociationError(`${this.#name} ${what}`, timedOut);
    this.#reject?.(this.#failure);
  }

  async #ask<Answer>(send: (resolve: (answer: Answer) => void) => void): Promise<Answer> {
    if (this.#failure) throw this.#failure;
    this.#socket.setTimeout(this.#timeoutMs);
    try {
      return await new Promise<Answer>((resolve, reject) => {
        this.#reject = reject;
        send(resolve);
      });
    } finally {
      this.#socket.setTimeout(0);
      clearTimeout(this.#deadline);
      this.#deadline = this.#reject = this.#onMessage = undefined;
    }
  }

  #resultsFor(sopClassUid: string): InstanceType<typeof dimse.association.PresentationContext>[] {
    const contexts = this.#association.getPresentationContexts().map(({ context }) => context);
    return contexts.filter((context) => context.getAbstractSyntaxUid() === sopClassUid);
  }

  #idOf({ sopClassUid, transferSyntax }: Context): number | undefined {
    const ids = this.#resultsFor(sopClassUid).map((context) => context.getPresentationContextId());
    return ids.find((id) => this.#peer.syntaxOf(id) === transferSyntax);
  }

  accepts(context: Context): boolean {
    return this.#idOf(context) !== undefined;
  }

  /** It has refused the class itself, and not merely a transfer syntax. */
  refusesClass(sopClassUid: string): boolean {
    const { RejectAbstractSyntaxNotSupported } = dimse.constants.PresentationContextResult;
    return this.#resultsFor(sopClassUid).every((context) => context.getResult() === RejectAbstractSyntaxNotSupported);
  }

  /** The context must be one that it `accepts`. Rejects with an AssociationError. */
  async store(identity: Identity, dataSet: Buffer): Promise<StoreReply> {
    const { sopClassUid, sopInstanceUid, transferSyntax } = identity;
    const contextId = this.#idOf(identity);
    if (contextId === undefined)
      throw new AssociationError(`${this.#name} has not accepted ${sopClassUid} in ${transferSyntax}`, false);
    const elements = { SOPClassUID: sopClassUid, SOPInstanceUID: sopInstanceUid };
    const request = new dimse.requests.CStoreRequest(new EncodedDataset(dataSet, transferSyntax, elements));
    const messageId = (this.#lastMessageId = (this.#lastMessageId % 0xffff) + 1);
    request.setMessageId(messageId);
    return this.#ask((resolve) => {
      this.#onMessage = ({ command }) => {
        if (command.number('MessageIDBeingRespondedTo') !== messageId) return;
        if (command.number('CommandField') !== (C_STORE | IS_RESPONSE))
          throw new FormatError('the answer to a C-STORE is no C-STORE-RSP');
        resolve({ status: command.number('Status'), comment: command.text('ErrorComment') });
      };
      this.#peer.write(contextId, commandOf(request), dataSet);
    });
  }

  /** Never rejects: what was acknowledged is stored, however the association ends. */
  async release(): Promise<void> {
    await this.#ask<unknown>((resolve) => {
      this.#peer.expected.push(PduType.released);
      this.#peer.on('associationReleaseResponse', () => resolve(undefined));
      this.#peer.sendAssociationReleaseRequest();
    }).catch(() => undefined);
    if (!this.#failure) this.#socket.destroy();
  }
}
