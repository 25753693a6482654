// The token service. It takes what Gazelle's does, so WS-Addressing is optional and SOAP 1.1 is answered in kind.
import { readUpTo } from '../../base/content.ts';
import { quote } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/limits.ts';
import { addressingHeader, checkHeadersUnderstood } from '../../soap/addressing.ts';
import { SOAP_1_1 } from '../../soap/namespaces.ts';
import { inlineParts, readEnvelope, readPackage } from '../../soap/read.ts';
import type { LoggedMessage } from '../../store/record-event.ts';
import { childText, expandedName, isElement } from '../../xml/element.ts';
import { attribute } from '../../xml/write.ts';
import { trustFault } from '../../xua/faults.ts';
import { WST } from '../../xua/vocabulary.ts';
import type { Exchange, Reply } from '../exchange.ts';
import { orderedError } from '../faults/orders.ts';
import { checkForcedFault } from '../faults/soap.ts';
import type { Answering, HttpRequest } from '../serve-soap.ts';
import { authenticate, bodyWithoutPassword, headersWithoutPassword } from './credentials.ts';
import { issue, validate } from './operations.ts';

const MAX_REQUEST_BYTES = MEGABYTE;

/** The RequestType decides, since Gazelle's clients send the action of Issue with each. */
const OPERATIONS = new Map([
  [`${WST}/Issue`, { name: 'Issue', serve: issue, action: `${WST}/RSTRC/IssueFinal` }],
  [`${WST}/Validate`, { name: 'Validate', serve: validate, action: `${WST}/RSTR/ValidateFinal` }],
]);

export async function dispatch(request: HttpRequest, exchange: Exchange, answering: Answering): Promise<Reply> {
  const { contentType, body, headers } = request;
  if (body.length > MAX_REQUEST_BYTES)
    throw trustFault('InvalidRequest', `The request has ${body.length} bytes; it may have ${MAX_REQUEST_BYTES}.`, 413);
  const message = readEnvelope(await inlineParts(await readPackage(contentType, body)), true);
  answering.requestId = addressingHeader(message, 'MessageID');
  answering.isMtom = message.isMtom;
  answering.soap11 = message.root.namespace === SOAP_1_1;
  checkHeadersUnderstood(message);
  const user = authenticate(headers, message, exchange.simulator.config.stsPassword);
  checkForcedFault(exchange);
  const order = orderedError([], () => [], exchange);
  if (order) throw trustFault('RequestFailed', order.message);

  const [element, extra] = message.payload;
  if (!element || extra || !isElement(element, WST, 'RequestSecurityToken')) {
    const found = message.payload.slice(0, 5).map(expandedName).join(' and ') || 'nothing';
    throw trustFault('InvalidRequest', `The Body must hold one {${WST}}RequestSecurityToken, but holds ${found}.`);
  }
  const type = childText(element, WST, 'RequestType');
  const operation = OPERATIONS.get(type ?? '');
  if (!operation)
    throw trustFault(
      type ? 'BadRequest' : 'InvalidRequest',
      `The RequestType is ${type ? quote(type) : 'missing'}; it must be ${[...OPERATIONS.keys()].join(' or ')}.`,
    );
  exchange.report.note(`WS-Trust ${operation.name}, for the user ${user}.`);
  const { outcome, content } = await operation.serve({ message, element, user }, exchange);
  answering.action = operation.action;
  const response = `<wst:RequestSecurityTokenResponse${attribute('Context', element.attributes.Context)}>${content}</wst:RequestSecurityTokenResponse>`;
  const xml = `<wst:RequestSecurityTokenResponseCollection xmlns:wst="${WST}">${response}</wst:RequestSecurityTokenResponseCollection>`;
  return { outcome, payload: { xml: [xml] } };
}

export const withoutPasswords = async ({ headers, body }: HttpRequest): Promise<LoggedMessage> => ({
  headers: headersWithoutPassword(headers),
  body: [bodyWithoutPassword(await readUpTo([body], MAX_REQUEST_BYTES))],
});
