// A plan takes any Fault for the refusal of a flawed assertion. So would a system that refuses everyone pass.
import { messageOf } from '../../base/errors.ts';
import { securityBlock } from '../../client/soap.ts';
import { readFault, type SoapFault } from '../../soap/fault.ts';
import { readEnvelope, readPackage, type SoapMessage } from '../../soap/read.ts';
import { requestHeaders, writeSoap } from '../../soap/write.ts';
import type { StepContext } from './context.ts';
import type { Network } from './network.ts';
import type { SoapKind } from './transactions.ts';
import { testedUser, VALID_USER } from './xua.ts';

/** WS-Security 1.1, 12. */
const SECURITY_CODES =
  /^(Unsupported(SecurityToken|Algorithm)|InvalidSecurity(Token)?|Failed(Authentication|Check)|SecurityTokenUnavailable|MessageExpired)$/;
/** WS-Addressing SOAP Binding, 6.4: the request never reached the transaction. */
const ROUTING_CODES = /^(DestinationUnreachable|ActionNotSupported|EndpointUnavailable)$/;

const hasCode = ({ code, subcodes }: SoapFault, codes: RegExp): boolean =>
  [code, ...subcodes].some((each) => codes.test(each));

const faultIn = ({ payload: [first] }: SoapMessage): SoapFault | undefined =>
  first?.name === 'Fault' ? readFault(first, 0) : undefined;

/** What came of a request with a valid assertion. */
interface Control {
  fault?: SoapFault | undefined;
  /** Why no SOAP message came back. */
  failure?: string;
}

/** By URL. */
const controls = new WeakMap<Network, Map<string, Promise<Control>>>();

/** The request's element is empty, so that nothing can be stored. */
async function sendControl({ assertions, network }: StepContext, kind: SoapKind, url: string): Promise<Control> {
  const { action, mtom, request } = kind.transaction;
  const headers = requestHeaders(url) + (await securityBlock(await assertions.tokens.assertionFor(VALID_USER)));
  const xml = [`<${request.name} xmlns="${request.namespace}"/>`];
  const { contentType, pieces } = writeSoap({ xml }, { action, mtom, headers });
  return network
    .post(url, { 'content-type': contentType }, pieces)
    .then(async (reply) => ({ fault: faultIn(readEnvelope(await readPackage(reply.contentType, reply.body), true)) }))
    .catch((error: unknown) => ({ failure: messageOf(error) }));
}

/** For a Fault that the step expects. */
export async function judgeRefusal(
  context: StepContext,
  kind: SoapKind,
  url: string,
  reply: SoapMessage,
): Promise<void> {
  const { network, errors, warnings } = context;
  const [user, fault] = [testedUser(context, kind), faultIn(reply)];
  if (!fault || !user || user === VALID_USER) return;
  if (hasCode(fault, ROUTING_CODES))
    return void errors.push(`The Fault is about the address or the action, not the assertion: ${fault.message}`);
  const known = controls.get(network) ?? new Map<string, Promise<Control>>();
  if (!known.has(url)) controls.set(network, known.set(url, sendControl(context, kind, url)));
  const control = await known.get(url);
  if (control?.failure !== undefined)
    warnings.push(
      `This Fault may prove nothing, since a request with a valid assertion got no SOAP answer: ${control.failure}`,
    );
  // Any other Fault may be what an empty request earns.
  if (control?.fault && hasCode(control.fault, SECURITY_CODES))
    errors.push(`The system refuses a valid assertion too, so this Fault proves nothing: ${control.fault.message}`);
  else if (!hasCode(fault, SECURITY_CODES))
    warnings.push(
      `The Fault has no code of WS-Security, as ITI-40 asks, so it may not be about the assertion: ${fault.message}`,
    );
}
