import { STATUS_CODES } from 'node:http';
import type { Allocate, Reserve } from '../base/arena.ts';
import { byteLength, type Content, readAll } from '../base/content.ts';
import { BusyError, FormatError, messageOf, OutOfRoomError, UsageError } from '../base/errors.ts';
import type { Endpoint } from '../catalog/actors.ts';
import { disablingSetting } from '../catalog/settings.ts';
import { asRequestedBy, TRANSACTIONS } from '../catalog/transactions.ts';
import { acceptRequest, addressingHeader, isSecurityHeader } from '../soap/addressing.ts';
import { SoapFault } from '../soap/fault.ts';
import { readEnvelope, readPackage } from '../soap/read.ts';
import { referenceParameters } from '../soap/reference-parameters.ts';
import { remarkOn } from '../soap/remarks.ts';
import { type HttpBody, replyHeaders, writeSoap, writeSoap11Fault, writeSoapFault } from '../soap/write.ts';
import type { EventOutcome } from '../store/events.ts';
import { type LoggedMessage, recordEvent } from '../store/record-event.ts';
import { type Arrival, beginExchange, type Exchange, type Reply, type Services } from './exchange.ts';
import { holdReply, noteDelay } from './faults/delay.ts';
import { orderedReply } from './faults/soap.ts';
import { type HandledRoute, HANDLERS } from './handlers.ts';
import { messageIdIn, outOfResources, type Refusal } from './refusal.ts';

export interface HttpRequest extends Arrival {
  endpoint: Endpoint;
  /** The request line and the headers, for the event log. */
  headers: string;
  contentType: string;
  body: Content;
  /** With it, the body is only the start of what was sent. */
  refusal?: Refusal | undefined;
  allocate: Allocate;
  reserve?: Reserve;
}

export interface HttpResponse extends HttpBody {
  status: number;
  outcome: EventOutcome;
}

export const loggedResponse = ({ status, contentType, pieces }: HttpResponse): LoggedMessage => ({
  headers: `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nContent-Type: ${contentType}\r\nContent-Length: ${byteLength(pieces)}\r\n`,
  body: pieces,
});

function toFault(error: unknown): SoapFault {
  if (error instanceof SoapFault) return error;
  if (error instanceof BusyError) return new SoapFault('Receiver', error.message, { httpStatus: 503 });
  if (error instanceof FormatError) return new SoapFault('Sender', `The request cannot be read: ${error.message}.`);
  if (error instanceof UsageError || error instanceof OutOfRoomError) return new SoapFault('Receiver', error.message);
  console.error(error);
  return new SoapFault('Receiver', `The simulator failed: ${messageOf(error)}`);
}

/** What a reply, or a Fault, must know of its request. */
export interface Answering {
  action: string;
  soap11: boolean;
  requestId: string | undefined;
  isMtom: boolean;
  /** XML for the header blocks that the sender wants back. */
  inReply: string;
  inFault: string;
}

/** Loaded by the first request that has, or needs, an assertion. */
let xua: typeof import('./assertion.ts') | undefined;

async function dispatch(
  { endpoint, contentType, body, allocate, reserve }: HttpRequest,
  exchange: Exchange,
  answering: Answering,
): Promise<Reply> {
  const { report, simulator } = exchange;
  const transaction = TRANSACTIONS[endpoint.transaction];
  const message = readEnvelope(await readPackage(contentType, body, reserve));
  answering.requestId = addressingHeader(message, 'MessageID');
  answering.isMtom = message.isMtom;
  answering.inReply = referenceParameters(message, 'ReplyTo') ?? '';
  answering.inFault = referenceParameters(message, 'FaultTo') ?? answering.inReply;
  const option = disablingSetting(endpoint.transaction, simulator.config);
  if (option)
    throw new SoapFault(
      'Sender',
      `${simulator.id} does not serve ${transaction.name} (${transaction.id}) while its setting ${option} is false.`,
      { subcodes: ['ActionNotSupported'] },
    );
  const expected = asRequestedBy(transaction, message.payload[0]);
  const element = acceptRequest(
    message,
    expected,
    (fault) => {
      if (simulator.config.strictSoap) throw fault;
      report.note(`${fault.message} With the setting strictSoap this is a Fault.`, 'warning');
    },
    simulator.config.requireSaml,
  );
  report.note(
    `${transaction.name} (${transaction.id}): a SOAP 1.2 request${message.isMtom ? ` in MTOM/XOP with ${message.attachments.size} attachment(s)` : ''}.`,
  );
  remarkOn(message, expected.action, (remark) => report.note(remark, 'warning'));
  if (simulator.config.requireSaml || message.headers.some(isSecurityHeader))
    (xua ??= await import('./assertion.ts')).receiveAssertion(message, exchange);
  return (
    orderedReply(endpoint, element, exchange) ??
    HANDLERS[endpoint.route as HandledRoute](
      { element, headers: message.headers, attachments: message.attachments, allocate },
      exchange,
    )
  );
}

async function refuse({ status, message }: Refusal, start: Content, answering: Answering): Promise<never> {
  answering.requestId = messageIdIn(await readAll(start));
  throw status === 507 ? new OutOfRoomError(message) : new SoapFault('Sender', message, { httpStatus: status });
}

async function respond(request: HttpRequest, exchange: Exchange, serve: typeof dispatch): Promise<HttpResponse> {
  const { endpoint, refusal, body } = request;
  const { responseAction: action, mtom } = TRANSACTIONS[endpoint.transaction];
  const answering: Answering = { action, soap11: false, requestId: undefined, isMtom: false, inReply: '', inFault: '' };
  const isAddressingOptional = endpoint.actor === 'sts';
  try {
    const serving = refusal ? refuse(refusal, body, answering) : serve(request, exchange, answering);
    const { outcome, payload } = await serving.catch((error: unknown) => {
      if (!(error instanceof OutOfRoomError) || endpoint.transaction === 'pifv3' || endpoint.actor === 'sts')
        throw error;
      return outOfResources(endpoint, error.message, exchange);
    });
    // A client that sends MTOM where it need not, as WCF does, can read nothing else. One that sends simple SOAP
    // where it must not still gets MTOM (ITI TF-2 3.41.4.2.2).
    const { contentType, pieces } = writeSoap(payload, {
      action: answering.action,
      soap11: answering.soap11,
      isAddressingOptional,
      mtom: mtom || answering.isMtom,
      headers: replyHeaders(answering.requestId) + answering.inReply,
    });
    return { status: 200, outcome, contentType, pieces };
  } catch (error) {
    const fault = toFault(error);
    exchange.report.add({
      severity: 'error',
      code: [`${fault.code} Fault`, ...fault.subcodes].join(', '),
      message: fault.message,
      location: '',
    });
    // ITI TF-2 V.8.1: the answer has the encoding of the request, once that is known to be a SOAP message.
    const { requestId, inFault, soap11, isMtom } = answering;
    return {
      // SOAP 1.1, 6.2, has one status for every Fault. A challenge of HTTP keeps its own.
      status: soap11 && fault.httpStatus === 400 ? 500 : fault.httpStatus,
      outcome: 'Fault',
      ...(soap11
        ? writeSoap11Fault(fault, requestId)
        : writeSoapFault(fault, requestId, { headers: inFault, mtom: isMtom, isAddressingOptional })),
    };
  }
}

/** Serves one SOAP request from its bytes to the bytes of its reply, and logs it. */
export async function serveSoap(services: Services, request: HttpRequest): Promise<HttpResponse> {
  const { simulator, endpoint, time, sender } = request;
  const exchange = beginExchange(services, request);
  const sts = endpoint.actor === 'sts' ? await import('./sts/serve.ts') : undefined;
  const response = await respond(request, exchange, sts?.dispatch ?? dispatch);
  const masked = sts && (await sts.withoutPasswords(request));
  const { delayMs } = simulator.config;
  if (delayMs > 0) noteDelay(exchange);
  await recordEvent(services.store, simulator, response.outcome, () => ({
    ...exchange.effects,
    time: new Date(time).toISOString(),
    sender,
    actor: endpoint.actor,
    transaction: endpoint.transaction,
    log: exchange.report.log,
    request: masked ?? { headers: request.headers, body: [request.body] },
    response: loggedResponse(response),
  }));
  if (delayMs > 0) await holdReply(services, delayMs);
  return response;
}
