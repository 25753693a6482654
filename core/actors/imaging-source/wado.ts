// WADO Retrieve (RAD-55).
import { type FileSlice, readAll } from '../../base/content.ts';
import { FormatError, messageOf, quote } from '../../base/errors.ts';
import { WADO } from '../../catalog/transactions.ts';
import { DICOM_MEDIA_TYPE, encodingsOf } from '../../dicom/image-folder.ts';
import { NoSuchFrameError, type PictureType, renderPicture } from '../../dicom/render.ts';
import { EXPLICIT_LITTLE_ENDIAN, isNative, JPEG_EXTENDED, JPEG_LOSSLESS } from '../../dicom/syntax.ts';
import type { HttpBody } from '../../soap/write.ts';
import { recordEvent } from '../../store/record-event.ts';
import { type Arrival, beginExchange, type Exchange, type Services } from '../exchange.ts';
import { holdReply, noteDelay } from '../faults/delay.ts';
import { type HttpResponse, loggedResponse } from '../serve-soap.ts';
import { dataSetOf, onlyHeldIn, whyMissing } from './data-set.ts';
import { readWadoRequest, WadoRefusal, type WadoRequest } from './wado-request.ts';

export interface WadoArrival extends Arrival {
  /** The request line and the headers, for the event log. */
  headers: string;
  /** The URL's query. */
  search: string;
  accept: string | undefined;
}

type Encodings = Map<string, FileSlice>;

/** DICOM's default, then the order of NIST's toolkit. */
const PREFERRED = [EXPLICIT_LITTLE_ENDIAN, JPEG_EXTENDED, JPEG_LOSSLESS];

function asFile({ place, transferSyntax }: WadoRequest, encodings: Encodings): HttpBody | WadoRefusal {
  const wanted = transferSyntax && transferSyntax !== '*' ? [transferSyntax] : [...PREFERRED, ...encodings.keys()];
  const [file] = wanted.flatMap((syntax) => encodings.get(syntax) ?? []);
  if (file) return { contentType: DICOM_MEDIA_TYPE, pieces: [file] };
  const held = onlyHeldIn(place.sopInstanceUid, encodings.keys());
  return new WadoRefusal(406, `${held} The transferSyntax is ${quote(transferSyntax ?? '')}.`);
}

/** A request of a hundred bytes can ask for a canvas of hundreds of megabytes, so a worker makes one such at a time. */
const LARGE_SIDE_PIXELS = 2048;
let lastLarge: Promise<unknown> = Promise.resolve();

function inTurn<Result>({ rows, columns }: WadoRequest['view'], work: () => Promise<Result>): Promise<Result> {
  if (Math.max(rows ?? 0, columns ?? 0) <= LARGE_SIDE_PIXELS) return work();
  const result = lastLarge.then(work);
  lastLarge = result.then(
    () => undefined,
    () => undefined,
  );
  return result;
}

async function asPicture(
  { place, view }: WadoRequest,
  encodings: Encodings,
  contentType: PictureType,
): Promise<HttpBody | WadoRefusal> {
  const [file] = [...PREFERRED, ...encodings.keys()].filter(isNative).flatMap((syntax) => encodings.get(syntax) ?? []);
  try {
    if (!file) throw new FormatError('it is compressed');
    const picture = await inTurn(view, async () => renderPicture(await readAll(file), contentType, view));
    return { contentType, pieces: [picture] };
  } catch (error) {
    if (error instanceof NoSuchFrameError)
      return new WadoRefusal(400, `The instance has no frame ${view.frame}: ${error.message}.`);
    if (!(error instanceof FormatError)) throw error;
    return new WadoRefusal(
      406,
      `The instance ${place.sopInstanceUid} cannot be shown as ${contentType}: ${error.message}. Ask for ${DICOM_MEDIA_TYPE}.`,
    );
  }
}

async function retrieve({ search, accept }: WadoArrival, exchange: Exchange): Promise<HttpBody> {
  const { simulator, report } = exchange;
  if (simulator.config.forceFault) throw new WadoRefusal(500, `${simulator.id} has the setting forceFault.`);
  const request = readWadoRequest(search, accept, report);
  const dataSet = dataSetOf(exchange);
  const encodings = encodingsOf(dataSet.folder, request.place);
  if (encodings.size === 0) throw new WadoRefusal(404, whyMissing(dataSet, request.place));
  const refusals: WadoRefusal[] = [];
  for (const type of request.mediaTypes) {
    const made = type === DICOM_MEDIA_TYPE ? asFile(request, encodings) : await asPicture(request, encodings, type);
    if (made instanceof WadoRefusal) refusals.push(made);
    else {
      report.note(`Returned the instance ${request.place.sopInstanceUid} as ${type}.`);
      return made;
    }
  }
  throw refusals[0] as WadoRefusal;
}

async function respond(arrival: WadoArrival, exchange: Exchange): Promise<HttpResponse> {
  try {
    return { status: 200, outcome: 'Success', ...(await retrieve(arrival, exchange)) };
  } catch (error) {
    const { status, message } =
      error instanceof WadoRefusal ? error : new WadoRefusal(500, `The simulator failed: ${messageOf(error)}`);
    exchange.report.add({ severity: 'error', code: `HTTP ${status}`, message, location: '' });
    const outcome = status < 500 ? 'Failure' : 'Fault';
    return { status, outcome, contentType: 'text/plain; charset=UTF-8', pieces: [`${message}\n`] };
  }
}

/** Serves one GET, and logs it. */
export async function serveWado(services: Services, arrival: WadoArrival): Promise<HttpResponse> {
  const { simulator, time, sender, headers } = arrival;
  const exchange = beginExchange(services, arrival);
  exchange.report.note(`${WADO.name} (${WADO.id}).`);
  const response = await respond(arrival, exchange);
  const { delayMs } = simulator.config;
  if (delayMs > 0) noteDelay(exchange);
  await recordEvent(services.store, simulator, response.outcome, () => ({
    ...exchange.effects,
    time: new Date(time).toISOString(),
    sender,
    actor: 'ids',
    transaction: WADO.short,
    log: exchange.report.log,
    request: { headers, body: [] },
    response: loggedResponse(response),
  }));
  if (delayMs > 0) await holdReply(services, delayMs);
  return response;
}
