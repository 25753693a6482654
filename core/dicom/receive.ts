// The provider of Verification and Storage (PS3.4 A and B), for one connection.
import { Buffer } from 'node:buffer';
import type { Socket } from 'node:net';
import type { association, requests, responses } from 'dcmjs-dimse';
import { Budget, hangUp, type Holder, StallWatch } from '../base/connection.ts';
import { FormatError, messageOf } from '../base/errors.ts';
import { limitOf, type Limits, MEGABYTE, limits as threadLimits } from '../base/limits.ts';
import { type Message, NO_DATA_SET } from './assemble.ts';
import { commandOf, dimse, EncodedDataset, Peer } from './dimse.ts';
import { fileHeader, type Identity, startsWithMeta } from './file.ts';
import { abortPdu, PduType, reasonOf } from './pdus.ts';
import { ITEMS_AT, type Rejection, TITLES_AT, vetProposal } from './proposal.ts';
import { skimDataSet } from './read.ts';
import { C_CANCEL, C_STORE, IS_RESPONSE, isServed, refusalOf } from './services.ts';
import { CANNOT_UNDERSTAND, DATA_SET_MISMATCH, OUT_OF_RESOURCES } from './status.ts';
import { IMPLICIT_LITTLE_ENDIAN } from './syntax.ts';

const { PresentationContextResult, Status } = dimse.constants;

/** Between messages a sender may be silent this many times as long as inside one. */
const IDLE_PERIODS = 4;
const KEPT = [
  'SpecificCharacterSet',
  'SOPClassUID',
  'SOPInstanceUID',
  'StudyInstanceUID',
  'SeriesInstanceUID',
  'PatientID',
  'Modality',
];

/** The data set is not of the class or instance that its command names. */
class MismatchError extends FormatError {}

const statusOf = (error: unknown): number =>
  error instanceof MismatchError
    ? DATA_SET_MISMATCH
    : error instanceof FormatError
      ? CANNOT_UNDERSTAND
      : OUT_OF_RESOURCES;

export interface ReceivedInstance extends Identity {
  studyUid: string;
  seriesUid: string;
  patientId: string;
  modality: string;
  callingAeTitle: string;
  /** A Part 10 file, whose data set is as it arrived. */
  bytes: Buffer;
}

/** The sender is told of success once it resolves, and of failure if it throws or rejects. */
export type InstanceHandler = (instance: ReceivedInstance) => unknown;

export interface ReceiverOptions {
  limits?: Limits;
  /** Shared by the connections of a listener. */
  budget?: Budget;
  /** What any association is to be answered with. */
  rejection?: Rejection;
}

/** One instance of the largest size always has room, beside the requests for associations. */
export const budgetFor = ({ dicomInstanceMegabytes }: Limits): Budget =>
  new Budget((dicomInstanceMegabytes + 1) * MEGABYTE);

/** Takes one message at a time, and reads no further until it is answered. */
export class Receiver extends Peer implements Holder {
  /** Settles when all that has been read is answered. */
  answered: Promise<void> = Promise.resolve();
  readonly #socket: Socket;
  readonly #onInstance: InstanceHandler;
  readonly #limits: Limits;
  readonly #budget: Budget;
  readonly #rejection: Rejection | undefined;
  readonly #watch: StallWatch;
  #isIdle = false;
  #callingAeTitle = '';
  #lost: Message['lost'];

  constructor(socket: Socket, onInstance: InstanceHandler, options: ReceiverOptions = {}) {
    const { limits = threadLimits(), budget = budgetFor(limits), rejection } = options;
    super(socket, limits.dicomInstanceMegabytes * MEGABYTE);
    this.#socket = socket;
    this.#onInstance = onInstance;
    this.#limits = limits;
    this.#budget = budget;
    this.#rejection = rejection;
    this.expected = [PduType.request];
    // Until there is an association this is the ARTIM timer, at whose end nothing is sent (PS3.8 9.2, AA-2).
    this.#watch = new StallWatch(limits.stallSeconds * 1000, () => this.leave());
    this.#watch.start();
    socket.on('data', (chunk: Buffer) => {
      socket.pause();
      this.#then(() => this.#read(chunk));
    });
    socket.on('end', () => this.#then(() => this.#end())).on('close', () => this.#end());
  }

  /** An association is aborted, and not merely cut off (PS3.8 9.1.4). */
  leave(): void {
    if (this.requestFields) this.#abort();
    else this.#end();
  }

  evict(): void {
    if (!this.assembler.drop('evicted')) this.#abort();
  }

  #then(step: () => Promise<void> | void): void {
    this.answered = this.answered.then(step).catch((error: unknown) => this.#abort(reasonOf(error)));
  }

  #abort(reason?: number): void {
    // Only an association is aborted with a reason (PS3.8 9.2, AA-1 and AA-8).
    if (this.#socket.writable) this.#socket.write(abortPdu(this.requestFields ? reason : undefined));
    this.#end();
  }

  #end(): void {
    this.#watch.stop();
    this.reader.drop();
    this.assembler.drop('evicted');
    this.#budget.hold(this, 0);
    if (!this.#socket.writableEnded) hangUp(this.#socket, this.#limits.stallSeconds * 1000);
  }

  async #read(chunk: Buffer): Promise<void> {
    if (!this.#socket.writable) return;
    let hasAnswered = false;
    for (const part of this.read(chunk)) {
      this.#watch.stop();
      this.#budget.hold(this, 0);
      await (Buffer.isBuffer(part) ? this.#negotiate(part) : this.#answer(part));
      if (this.#socket.writableNeedDrain) await this.#drained();
      if (this.#socket.writableEnded || this.#socket.destroyed) return;
      hasAnswered = true;
    }
    this.#socket.resume();
    const isInside = this.reader.isInside || this.assembler.isInside;
    if (isInside && this.#isIdle) this.#watch.stop();
    if (isInside && this.requestFields) this.#watch.progress(chunk.length);
    else if (hasAnswered) this.#watch.start(IDLE_PERIODS * this.#limits.stallSeconds * 1000);
    this.#isIdle = !isInside && (hasAnswered || this.#isIdle);
    this.#budget.hold(this, this.reader.heldBytes + this.assembler.heldBytes);
  }

  /** A sender that does not read its answers must not make them pile up. */
  async #drained(): Promise<void> {
    this.#watch.start();
    await new Promise((resolve) => this.#socket.write('', resolve));
    this.#watch.stop();
  }

  #negotiate(pdu: Buffer): void {
    if (pdu[0] === PduType.abort) return this.#end();
    if (pdu[0] !== PduType.request) return this.negotiate(pdu);
    const proposal = this.#rejection ?? vetProposal(pdu);
    if (Array.isArray(proposal)) {
      this.sendAssociationReject(...proposal);
      return this.#end();
    }
    this.expected = [PduType.data, PduType.release];
    this.requestFields = Buffer.from(proposal.subarray(TITLES_AT, ITEMS_AT));
    this.negotiate(proposal);
  }

  override associationRequested(proposal: association.Association): void {
    this.#callingAeTitle = proposal.getCallingAeTitle();
    // The library would grant whatever is asked: PDUs of any length, and the role of provider.
    proposal.setMaxPduLength(proposal.getMaxPduLength() || dimse.Implementation.getMaxPduLength());
    for (const { context } of proposal.getPresentationContexts()) {
      if (context.getProviderRole()) context.setProviderRole(false);
      const offered = context.getTransferSyntaxUids();
      // The sender's first choice, but Implicit VR last, for it loses the VRs of private elements.
      const syntax = offered.find((uid) => uid !== IMPLICIT_LITTLE_ENDIAN) ?? offered[0];
      if (!isServed(context.getAbstractSyntaxUid()))
        context.setResult(PresentationContextResult.RejectAbstractSyntaxNotSupported);
      else if (!syntax) context.setResult(PresentationContextResult.RejectTransferSyntaxesNotSupported);
      else context.setResult(PresentationContextResult.Accept, syntax);
    }
    this.sendAssociationAccept();
  }

  override associationReleaseRequested(): void {
    this.sendAssociationReleaseResponse();
    this.#end();
  }

  async #answer({ contextId, command, dataSet, lost }: Message): Promise<void> {
    const [operation, messageId] = [command.number('CommandField'), command.number('MessageID')];
    if (operation === C_CANCEL) return;
    if (operation === undefined || operation & IS_RESPONSE || messageId === undefined)
      throw new FormatError('the command is no request');
    const sopClassUid = command.text('AffectedSOPClassUID');
    const refusal = refusalOf(operation, sopClassUid || this.classOf(contextId), this.classOf(contextId));
    if (refusal || operation !== C_STORE)
      return this.write(contextId, {
        AffectedSOPClassUID: sopClassUid || undefined,
        CommandField: operation | IS_RESPONSE,
        MessageIDBeingRespondedTo: messageId,
        CommandDataSetType: NO_DATA_SET,
        Status: refusal ?? Status.Success,
      });
    const elements = { SOPClassUID: sopClassUid, SOPInstanceUID: command.text('AffectedSOPInstanceUID') };
    const request = new dimse.requests.CStoreRequest(
      new EncodedDataset(dataSet, this.syntaxOf(contextId) ?? '', elements),
    );
    request.setMessageId(messageId);
    this.#lost = lost;
    const response = await new Promise<responses.CStoreResponse>((resolve) => this.cStoreRequest(request, resolve));
    this.write(contextId, commandOf(response));
  }

  override cStoreRequest(request: requests.CStoreRequest, respond: (response: responses.CStoreResponse) => void): void {
    const response = dimse.responses.CStoreResponse.fromRequest(request);
    void this.#store(request.getDataset() as EncodedDataset)
      .then(
        () => response.setStatus(Status.Success),
        (error: unknown) => {
          response.setStatus(statusOf(error));
          // An LO in the default character set.
          response.setErrorComment(
            messageOf(error)
              .replace(/[^ -[\]-~]/g, '?')
              .slice(0, 64),
          );
        },
      )
      .then(() => respond(response));
  }

  async #store(encoded: EncodedDataset): Promise<void> {
    if (this.#lost === 'tooLarge') throw new Error(limitOf('dicomInstanceMegabytes', this.#limits));
    if (this.#lost) throw new Error('unfinished instances fill the memory; send again later');
    if (encoded.bytes.length === 0) throw new FormatError('the data set is empty');
    const transferSyntax = encoded.getTransferSyntaxUid();
    if (startsWithMeta(encoded.bytes, transferSyntax))
      throw new FormatError("the data set has a file's meta elements, of group 2");
    const dataSet = skimDataSet(encoded.bytes, transferSyntax, KEPT, this.#limits);
    const [sopClassUid, sopInstanceUid] = [dataSet.text('SOPClassUID'), dataSet.text('SOPInstanceUID')];
    if (!sopClassUid || !sopInstanceUid) throw new FormatError('the SOP Class UID or SOP Instance UID is missing');
    for (const keyword of ['SOPClassUID', 'SOPInstanceUID'])
      if (dataSet.text(keyword) !== encoded.getElement(keyword))
        throw new MismatchError(`the data set's ${keyword} is not the command's`);
    const identity = { sopClassUid, sopInstanceUid, transferSyntax };
    await this.#onInstance({
      ...identity,
      studyUid: dataSet.text('StudyInstanceUID'),
      seriesUid: dataSet.text('SeriesInstanceUID'),
      patientId: dataSet.text('PatientID'),
      modality: dataSet.text('Modality'),
      callingAeTitle: this.#callingAeTitle,
      bytes: Buffer.concat([fileHeader(identity), encoded.bytes]),
    });
  }
}
