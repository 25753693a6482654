// Breaches that are too common, or too slight, for a Fault even under strictSoap. They are warnings in the event log.
import { quote } from '../base/errors.ts';
import { findAddressing, mustBeUnderstood } from './addressing.ts';
import { parseMediaType } from './media-type.ts';
import { SOAP_MEDIA_TYPE, XOP_MEDIA_TYPE } from './namespaces.ts';
import type { SoapMessage } from './read.ts';

const namesSoap = (value = ''): boolean => value === SOAP_MEDIA_TYPE || parseMediaType(value).type === SOAP_MEDIA_TYPE;

/** MTOM 3.2 and 4.3.1.1, and XOP 4.1. */
function checkPackage(
  { mediaType, rootType, unlabelledPart }: SoapMessage,
  action: string,
  remark: (text: string) => void,
): void {
  const { type, parameters } = mediaType;
  if (type !== 'multipart/related' || parameters.get('type')?.toLowerCase() !== XOP_MEDIA_TYPE)
    remark(`The Content-Type of MTOM must be multipart/related, with the parameter type="${XOP_MEDIA_TYPE}".`);
  else if (rootType?.type !== XOP_MEDIA_TYPE) remark(`The Content-Type of the root part must be ${XOP_MEDIA_TYPE}.`);
  else if (!namesSoap(parameters.get('start-info')))
    remark(`The Content-Type of MTOM must have the parameter start-info="${SOAP_MEDIA_TYPE}".`);
  else if (!namesSoap(rootType.parameters.get('type')))
    remark(`The Content-Type of the root part must have the parameter type="${SOAP_MEDIA_TYPE}".`);
  if (unlabelledPart !== undefined)
    remark(`The MIME part ${quote(unlabelledPart)} must have a Content-Transfer-Encoding, such as binary.`);
  // Metro and CXF put the action inside these.
  for (const inner of [parameters.get('start-info'), rootType?.parameters.get('type')]) {
    const given = inner?.includes(';') && parseMediaType(inner).parameters.get('action');
    if (given && given !== action)
      return remark(`The action in ${quote(inner ?? '')} differs from the wsa:Action ${action}, and is ignored.`);
  }
}

/** For a request that was accepted with this action. */
export function remarkOn(message: SoapMessage, action: string, remark: (text: string) => void): void {
  if (message.doubtfulCharset) remark(message.doubtfulCharset);
  if (message.isMtom) checkPackage(message, action, remark);
  const header = findAddressing(message, 'Action');
  if (header && !mustBeUnderstood(header)) remark('wsa:Action must have mustUnderstand="1" (ITI TF-2 V.3.2.2).');
  if (!findAddressing(message, 'ReplyTo')) remark('The header wsa:ReplyTo is missing (ITI TF-2 V.3.2.2).');
}
