// WS-Addressing SOAP Binding, 3.4: the reference parameters of the endpoint that a reply goes to are its header blocks.
import { child, namespacedAttribute, type XmlElement } from '../xml/element.ts';
import { namespaceOf } from '../xml/prefixes.ts';
import { writeXml } from '../xml/write.ts';
import { findAddressing } from './addressing.ts';
import { SOAP, WSA } from './namespaces.ts';
import type { SoapMessage } from './read.ts';
import { holdsInclude } from './reconstitute.ts';

function marked(parameter: XmlElement): XmlElement {
  if (namespacedAttribute(parameter, WSA, 'IsReferenceParameter') !== undefined) return parameter;
  const { attributes, prefixes: outer } = parameter;
  let prefix = 'wsa';
  while (![WSA, ''].includes(namespaceOf(outer, prefix))) prefix += '_';
  return {
    ...parameter,
    attributes: { ...attributes, [`${prefix}:IsReferenceParameter`]: 'true' },
    prefixes: { prefix, namespace: WSA, outer, count: outer.count + 1 },
  };
}

/**
 * As XML. One that could pass for a header of the reply's own is left out (7.2), and so is one with an xop:Include,
 * whose part the reply would lack (MTOM 4.3.1.1).
 */
export function referenceParameters(message: SoapMessage, endpoint: 'ReplyTo' | 'FaultTo'): string | undefined {
  const reference = findAddressing(message, endpoint);
  if (!reference) return undefined;
  const holder = child(reference, WSA, 'ReferenceParameters');
  if (!holder) return '';
  const parameters = holder.children.filter((each) => ![WSA, SOAP, ''].includes(each.namespace) && !holdsInclude(each));
  // Written as one, so that one limit holds for them all.
  const xml = writeXml({ ...holder, attributes: {}, text: '', children: parameters.map(marked) });
  return parameters.length > 0 ? xml.slice(xml.indexOf('>') + 1, xml.lastIndexOf('<')) : '';
}
