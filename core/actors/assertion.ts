// ITI-40 at a simulator, which is then an X-Service Provider.
import { keystoreFolder } from '../cache/layout.ts';
import { SoapFault } from '../soap/fault.ts';
import { envelopeBytes, type SoapMessage } from '../soap/read.ts';
import { holdsInclude } from '../soap/reconstitute.ts';
import type { XmlElement } from '../xml/element.ts';
import { readClaims } from '../xua/claims.ts';
import { cutOut } from '../xua/cut-out.ts';
import { assertionsIn, checkHeader } from '../xua/header.ts';
import { trustedIssuers } from '../xua/issuers.ts';
import { checkPolicy } from '../xua/policy.ts';
import { summarize } from '../xua/summary.ts';
import { type Verified, verifyAssertion } from '../xua/verify.ts';
import type { Exchange } from './exchange.ts';

/** Holds an assertion to the simulator's policy, and tells the event. Throws the Fault, or returns the assertion's XML. */
export function judgeAssertion(
  message: SoapMessage,
  element: XmlElement,
  { cache, simulator: { config }, time, report, effects }: Exchange,
  checkContext?: () => void,
): string {
  let verified: Verified | undefined;
  try {
    checkContext?.();
    const xml = cutOut(envelopeBytes(message), message.root, element);
    verified = verifyAssertion(xml, trustedIssuers(keystoreFolder(cache, config.environment)));
    checkPolicy(verified, config, time);
    const summary = summarize(verified.claims, { verdict: 'accepted', signer: verified.signer.name });
    effects.assertion = summary;
    report.note(`The assertion for ${summary.subject}, signed by ${summary.signer}, is accepted.`);
    if (verified.usesSha1)
      report.note('It is signed with SHA-1, which can be forged. With samlSha1=false this is a Fault.', 'warning');
    return xml;
  } catch (error) {
    if (error instanceof SoapFault)
      effects.assertion = summarize(verified?.claims ?? readClaims(element), {
        verdict: 'refused',
        reason: error.message,
        signer: verified?.signer.name,
      });
    throw error;
  }
}

/** For a request that has a wsse:Security header, or must have one. */
export function receiveAssertion(message: SoapMessage, exchange: Exchange): void {
  const { config } = exchange.simulator;
  const [element] = assertionsIn(message);
  if (config.requireSaml) {
    const check = (): void => checkHeader(message, config.samlClockSkewSeconds * 1000, exchange.time);
    if (element) exchange.assertion = judgeAssertion(message, element, exchange, check);
    else check();
  } else if (element) {
    exchange.effects.assertion = summarize(readClaims(element), { verdict: 'unchecked' });
    exchange.report.note('Its assertion is not checked, since the setting requireSaml is false.');
    // MTOM 4.3.1.1: it could not be sent on.
    if (holdsInclude(element))
      exchange.report.note(
        'It is not passed on, since it has an xop:Include whose MIME part is missing or too large.',
        'warning',
      );
    else exchange.assertion = cutOut(envelopeBytes(message), message.root, element);
  }
}
