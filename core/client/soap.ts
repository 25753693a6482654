import type { Buffer } from 'node:buffer';
import { clearTimeout, setTimeout } from 'node:timers';
import type { Dispatcher, request as Request } from 'undici';
import { byteLength, type Content, isInMemory, join, type Piece, readUpTo, streamOf } from '../base/content.ts';
import { codeOf, FormatError, messageOf, OutOfRoomError, quote } from '../base/errors.ts';
import { MEGABYTE } from '../base/limits.ts';
import { onFirstUse } from '../base/on-first-use.ts';
import { spoolChunks } from '../base/spool.ts';
import type { Transaction } from '../catalog/transactions.ts';
import { readErrors, readOutcome, type RegistryResponse } from '../metadata/ebrim/responses.ts';
import { readFault, SoapFault } from '../soap/fault.ts';
import { SOAP_1_1 } from '../soap/namespaces.ts';
import { readEnvelope, readPackage, type SoapMessage } from '../soap/read.ts';
import { type HttpBody, type Payload, requestHeaders, writeSoap } from '../soap/write.ts';
import { child, expandedName, isElement, type XmlElement } from '../xml/element.ts';
import { DEFAULT_TIMEOUT_MS, TransportError } from './errors.ts';
import { bufferReply, chunksOfReply, contentTypeOf } from './reply-body.ts';

export interface HttpReply<Body = Buffer> {
  status: number;
  contentType: string;
  body: Body;
}

export interface SoapReply<Body = Buffer> {
  /** The element in the Body. */
  response: XmlElement;
  message: SoapMessage;
  http: HttpReply<Body>;
}

/** What went each way, as far as the exchange got. */
export interface Trace {
  sent?: HttpBody;
  received?: HttpReply;
}

export interface Credentials {
  /** The folder with the client certificate and the CAs for https URLs. */
  keystore?: string | undefined;
  /** The XML of a SAML assertion, for wsse:Security. */
  assertion?: string | undefined;
}

export interface SendOptions extends Credentials {
  /** How long the other system may stay silent. */
  timeoutMs?: number | undefined;
  /** Send SOAP 1.1. The reply may be of either version, since not all who know only 1.2 say so in 1.1. */
  soap11?: boolean | undefined;
  /** XML for further SOAP header blocks. */
  headers?: string | undefined;
}

// Most workers never call out.
const undici = onFirstUse<{ request: typeof Request }>('undici');

const SILENT = ['UND_ERR_HEADERS_TIMEOUT', 'UND_ERR_BODY_TIMEOUT'];
/** The codes of a connection that was never answered. */
const UNANSWERED = ['UND_ERR_CONNECT_TIMEOUT', 'ETIMEDOUT'];
/** The codes of a connection that was made, and then broke. */
const CUT_OFF = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'UND_ERR_SOCKET', 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH'];

export interface PostOptions extends Pick<Credentials, 'keystore'> {
  method?: 'POST' | 'GET';
  /** Names are in lower case. */
  headers: Record<string, string>;
  timeoutMs: number;
  /** True to limit the whole exchange. Otherwise only silence is limited, so a large document may take any time. */
  isDeadline?: boolean;
}

export const isHttps = (url: string): boolean => /^https:/i.test(url);

export const securityBlock = async (assertion: string): Promise<string> =>
  (await import('../xua/tokens.ts')).securityHeader(assertion);

/** undici does not heed a signal while it connects. */
function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(new Error('aborted')), { once: true });
    work.then(resolve, reject);
  });
}

async function post<Body>(
  url: string,
  pieces: Piece[],
  { timeoutMs, ...options }: PostOptions,
  signal: AbortSignal | null,
  receive: (reply: Dispatcher.ResponseData) => Promise<Body>,
): Promise<HttpReply<Body>> {
  const { request } = undici();
  try {
    const secure = isHttps(url) && { dispatcher: (await import('./https.ts')).dispatcherFor(options.keystore) };
    signal?.throwIfAborted();
    const answer = request(url, {
      ...secure,
      method: options.method ?? 'POST',
      headers: { 'user-agent': 'xdskit', ...options.headers, 'content-length': String(byteLength(pieces)) },
      body: isInMemory(pieces) ? join(pieces) : streamOf(pieces),
      headersTimeout: timeoutMs,
      bodyTimeout: timeoutMs,
      signal,
    });
    const reply = await (signal ? unlessAborted(answer, signal) : answer);
    return { status: reply.statusCode, contentType: contentTypeOf(reply), body: await receive(reply) };
  } catch (error) {
    if (error instanceof OutOfRoomError) throw error;
    if (error instanceof FormatError)
      throw Object.assign(new TransportError(`The answer of ${url} cannot be read: ${error.message}.`), {
        mayHaveActed: true,
      });
    const isSilent = signal?.aborted || SILENT.includes(codeOf(error) ?? '');
    const mayHaveActed = isSilent || CUT_OFF.includes(codeOf(error) ?? '');
    const message = isSilent
      ? `${url} did not answer within ${timeoutMs / 1000} s.`
      : `${mayHaveActed ? 'Lost the connection to' : 'Cannot reach'} ${url}: ${messageOf(error).replace(/\.$/, '')}.`;
    const timedOut = isSilent || UNANSWERED.includes(codeOf(error) ?? '');
    throw Object.assign(new TransportError(message, { cause: error }), { mayHaveActed, timedOut });
  }
}

/** One HTTP request. Whatever keeps a whole answer from coming is thrown as a TransportError that names the URL. */
export function postHttp(url: string, pieces: Piece[], options: PostOptions): Promise<HttpReply> {
  // Under Deno an AbortSignal.timeout that has a listener keeps the process alive until it fires.
  const deadline = options.isDeadline ? new AbortController() : undefined;
  const timer = deadline && setTimeout(() => deadline.abort(), options.timeoutMs);
  return post(url, pieces, options, deadline?.signal ?? null, bufferReply).finally(() => clearTimeout(timer));
}

async function readReply(
  url: string,
  { status, contentType, body }: HttpReply<Content>,
  soap11: boolean,
): Promise<SoapMessage> {
  try {
    const received = await readPackage(contentType, body);
    // SOAP 1.2 Part 1, appendix A: one who knows only 1.1 says so in 1.1.
    const isFault11 = child(child(received.root, SOAP_1_1, 'Body'), SOAP_1_1, 'Fault') !== undefined;
    return readEnvelope(received, soap11 || isFault11);
  } catch (error) {
    if (!(error instanceof FormatError || error instanceof SoapFault)) throw error;
    const start = (await readUpTo([body], 400)).toString().replace(/\s+/g, ' ').trim();
    const failure = new TransportError(
      `${url} answered HTTP ${status} with no SOAP ${soap11 ? '1.1' : '1.2'} message: ${error.message.replace(/\.$/, '')}.${start && ` It starts ${quote(start)}.`}`,
    );
    // A redirection or a client error, such as a wrong path, never reached the transaction.
    throw Object.assign(failure, { mayHaveActed: status < 300 || status >= 500 });
  }
}

async function readResponse<Body extends Content>(
  url: string,
  transaction: Transaction,
  http: HttpReply<Body>,
  soap11 = false,
): Promise<SoapReply<Body>> {
  const message = await readReply(url, http, soap11);
  const [response] = message.payload;
  if (response && isElement(response, message.root.namespace, 'Fault')) throw readFault(response, http.status);
  if (!response || !isElement(response, transaction.response.namespace, transaction.response.name)) {
    throw new TransportError(
      `${url} answered with ${response ? expandedName(response) : 'an empty Body'}; ${transaction.id} is answered with ${expandedName(transaction.response)}.`,
    );
  }
  return { response, message, http };
}

/** Sends one transaction. A Fault is thrown as a SoapFault, and anything else that is not its response as a TransportError. */
export async function sendSoap(
  url: string,
  transaction: Transaction,
  payload: Payload,
  { timeoutMs = DEFAULT_TIMEOUT_MS, soap11 = false, headers: blocks = '', keystore, assertion }: SendOptions = {},
  trace: Trace = {},
): Promise<SoapReply> {
  const { action, mtom } = transaction;
  const security = assertion ? await securityBlock(assertion) : '';
  trace.sent = writeSoap(payload, { action, mtom, headers: requestHeaders(url) + security + blocks, soap11 });
  const { contentType, pieces } = trace.sent;
  const headers = { 'content-type': contentType, ...(soap11 && { soapaction: `"${action}"` }) };
  trace.received = await postHttp(url, pieces, { headers, timeoutMs, keystore });
  return readResponse(url, transaction, trace.received, soap11);
}

interface Relay {
  via: string;
  signal: AbortSignal;
  /** The reply's chunks pass through it. */
  watch: (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;
}

/** As `sendSoap`, but a large reply goes to `file`, which the caller removes. */
export async function sendSoapSpooling(
  url: string,
  transaction: Transaction,
  payload: Payload,
  {
    timeoutMs = DEFAULT_TIMEOUT_MS,
    file,
    keystore,
    assertion,
  }: Omit<SendOptions, 'soap11' | 'headers'> & { file: string },
  { via, signal, watch = (chunks) => chunks }: Partial<Relay> = {},
): Promise<SoapReply<Content>> {
  const { action, mtom } = transaction;
  const security = assertion ? await securityBlock(assertion) : '';
  const { contentType, pieces } = writeSoap(payload, { action, mtom, headers: requestHeaders(url) + security });
  const options = { headers: { 'content-type': contentType, ...(via && { via }) }, timeoutMs, keystore };
  const http = await post(url, pieces, options, signal ?? null, (reply) =>
    spoolChunks(watch(chunksOfReply(reply)), file),
  );
  return readResponse(url, transaction, http);
}

export interface RelayOptions extends Credentials {
  /** For the whole exchange; but documents may be of any size, so an MTOM reply gets it anew with each megabyte. */
  timeoutMs: number;
  via: string;
  /** Where a large reply is kept. */
  file: string;
}

/** As `sendSoap`, for a gateway: a site that trickles cannot hold it up, and one that pours cannot fill its memory. */
export function relaySoap(
  url: string,
  transaction: Transaction,
  payload: Payload,
  options: RelayOptions,
): Promise<SoapReply<Content>> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), options.timeoutMs);
  async function* extendingDeadline(body: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    for await (const chunk of body) {
      yield chunk;
      if ((bytes += chunk.length) < MEGABYTE) continue;
      bytes = 0;
      timer.refresh();
    }
  }
  const relay = { via: options.via, signal: deadline.signal, ...(transaction.mtom && { watch: extendingDeadline }) };
  return sendSoapSpooling(url, transaction, payload, options, relay).finally(() => clearTimeout(timer));
}

export function readVerdict(url: string, response: XmlElement | undefined): RegistryResponse {
  const status = readOutcome(response);
  if (!status)
    throw new TransportError(
      `${url} answered with the status ${quote(response?.attributes.status ?? '')}, which is not the URN of Success, PartialSuccess or Failure.`,
    );
  return { status, errors: readErrors(response) };
}
