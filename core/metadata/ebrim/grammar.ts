// The shapes that the ebRS 3.0 and XDS.b schemas give to the messages of XDS.
import { XOP } from '../../soap/namespaces.ts';
import type { XmlElement } from '../../xml/element.ts';
import {
  anyText,
  atMost,
  checkGrammar,
  defineElement,
  type ElementOptions,
  type ElementRule,
  many,
  matching,
  maybe,
  one,
  oneOrMore,
  type Particle,
  type ValueCheck,
} from '../../xml/grammar.ts';
import type { ErrorCode, Report } from '../report.ts';
import { LCM, QUERY, RIM, RMD, RS, XDS, XDSI } from '../vocabulary.ts';

const longName = atMost(256);
const boolean = matching(/^\s*(?:true|false|1|0)\s*$/, 'true or false');
const integer = matching(/^\s*[+-]?\d+\s*$/, 'a whole number');
const uri: ValueCheck = (value) => (value.trim() ? longName(value) : 'not empty');
// Unlike ids, a slotType is returned as it came, so it must suit a validating reader.
const returnedUri = matching(/^(?:[A-Za-z][\w+.-]*:(?:[\w.~!$&'()*+,;=:@/?-]|%[\dA-Fa-f]{2})*|[\w./-]*)$/, 'a URI');

const rim = (name: string, options: ElementOptions): ElementRule => defineElement(RIM, name, options);

const valueList = rim('ValueList', { children: [many(rim('Value', { text: longName }))] });
const slot = rim('Slot', {
  required: { name: longName },
  optional: { slotType: returnedUri },
  children: [one(valueList)],
});
const localizedString = rim('LocalizedString', {
  required: { value: atMost(1024) },
  optional: {
    charset: anyText,
    'xml:lang': matching(/^(?:[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*)?$/, 'a language tag, such as en-US'),
  },
});
const versionInfo = (name: string): ElementRule =>
  rim(name, { optional: { versionName: atMost(16), comment: anyText } });

const classifications = many();
const identifiers = many();
const texts = ['Name', 'Description'].map((name) => maybe(rim(name, { children: [many(localizedString)] })));

function registryObject(name: string, { required, optional, children = [] }: ElementOptions): ElementRule {
  return rim(name, {
    required: { id: uri, ...required },
    optional: { home: anyText, lid: anyText, objectType: anyText, status: anyText, ...optional },
    children: [many(slot), ...texts, maybe(versionInfo('VersionInfo')), classifications, identifiers, ...children],
  });
}

const classification = registryObject('Classification', {
  required: { classifiedObject: uri },
  optional: { classificationScheme: anyText, classificationNode: anyText, nodeRepresentation: longName },
});
classifications.elements.push(classification);
identifiers.elements.push(
  registryObject('ExternalIdentifier', {
    required: { registryObject: uri, identificationScheme: uri, value: longName },
  }),
);

const objectRef = rim('ObjectRef', {
  required: { id: uri },
  optional: { home: anyText, createReplica: boolean },
  children: [many(slot)],
});

const objectList = rim('RegistryObjectList', {
  children: [
    many(
      registryObject('ExtrinsicObject', {
        optional: { mimeType: longName, isOpaque: boolean },
        children: [maybe(versionInfo('ContentVersionInfo'))],
      }),
      // XDS states membership with Associations, so a package's own list can only be empty.
      registryObject('RegistryPackage', { children: [maybe(rim('RegistryObjectList', {}))] }),
      registryObject('Association', { required: { associationType: uri, sourceObject: uri, targetObject: uri } }),
      classification,
      objectRef,
    ),
  ],
});

const slotList = (name: string): Particle => maybe(defineElement(RS, name, { children: [many(slot)] }));
const request = { id: anyText, comment: anyText };

export const SUBMIT_REQUEST = defineElement(LCM, 'SubmitObjectsRequest', {
  optional: request,
  children: [slotList('RequestSlotList'), one(objectList)],
});

const adhocQuery = registryObject('AdhocQuery', {});

export const REMOVE_METADATA_REQUEST = defineElement(LCM, 'RemoveObjectsRequest', {
  optional: { ...request, deletionScope: anyText },
  children: [
    slotList('RequestSlotList'),
    maybe(adhocQuery),
    maybe(rim('ObjectRefList', { children: [many(objectRef)] })),
  ],
});

const responseOption = defineElement(QUERY, 'ResponseOption', {
  optional: { returnType: anyText, returnComposedObjects: boolean },
});

export const QUERY_REQUEST = defineElement(QUERY, 'AdhocQueryRequest', {
  optional: { ...request, federated: boolean, federation: anyText, startIndex: integer, maxResults: integer },
  children: [slotList('RequestSlotList'), one(responseOption), one(adhocQuery)],
});

const registryError = defineElement(RS, 'RegistryError', {
  required: { codeContext: anyText, errorCode: anyText },
  optional: { severity: anyText, location: anyText },
  text: anyText,
});
const errorList = defineElement(RS, 'RegistryErrorList', {
  optional: { highestSeverity: anyText },
  children: [oneOrMore(registryError)],
});
const responseStart = [slotList('ResponseSlotList'), maybe(errorList)];

export const REGISTRY_RESPONSE = defineElement(RS, 'RegistryResponse', {
  required: { status: uri },
  optional: { requestId: anyText },
  children: responseStart,
});

export const QUERY_RESPONSE = defineElement(QUERY, 'AdhocQueryResponse', {
  required: { status: uri },
  optional: { requestId: anyText, startIndex: integer, totalResultCount: integer },
  children: [...responseStart, one(objectList)],
});

const xds = (name: string, options: ElementOptions): ElementRule => defineElement(XDS, name, options);
const xdsName = (name: string): ElementRule => xds(name, { text: longName });
const binary: ElementOptions = {
  text: anyText,
  // XOP 2.1: what it holds of other namespaces is to be ignored.
  children: [maybe(defineElement(XOP, 'Include', { required: { href: anyText }, isExtensible: true }))],
};
const documentAddress = [
  maybe(xdsName('HomeCommunityId')),
  one(xdsName('RepositoryUniqueId')),
  one(xdsName('DocumentUniqueId')),
];

export const PROVIDE_REQUEST = xds('ProvideAndRegisterDocumentSetRequest', {
  children: [one(SUBMIT_REQUEST), many(xds('Document', { ...binary, required: { id: uri } }))],
});

const documentRequests = oneOrMore(xds('DocumentRequest', { children: documentAddress }));

export const RETRIEVE_REQUEST = xds('RetrieveDocumentSetRequest', { children: [documentRequests] });

export const REMOVE_DOCUMENTS_REQUEST = defineElement(RMD, 'RemoveDocumentsRequest', { children: [documentRequests] });

const xdsi = (name: string, options: ElementOptions): ElementRule => defineElement(XDSI, name, options);
const seriesRequest = xdsi('SeriesRequest', {
  required: { seriesInstanceUID: longName },
  children: [documentRequests],
});

export const RETRIEVE_IMAGES_REQUEST = xdsi('RetrieveImagingDocumentSetRequest', {
  children: [
    oneOrMore(xdsi('StudyRequest', { required: { studyInstanceUID: longName }, children: [oneOrMore(seriesRequest)] })),
    one(xdsi('TransferSyntaxUIDList', { children: [oneOrMore(xdsi('TransferSyntaxUID', { text: longName }))] })),
  ],
});

const documentResponse = xds('DocumentResponse', {
  children: [
    ...documentAddress,
    maybe(xdsName('NewRepositoryUniqueId')),
    maybe(xdsName('NewDocumentUniqueId')),
    one(xdsName('mimeType')),
    one(xds('Document', binary)),
  ],
});

export const RETRIEVE_RESPONSE = xds('RetrieveDocumentSetResponse', {
  children: [one(REGISTRY_RESPONSE), many(documentResponse)],
});

export function checkSchema(element: XmlElement, rule: ElementRule, code: ErrorCode, report: Report): void {
  checkGrammar(element, rule, (message, { name, attributes, line }) => {
    report.error(
      code,
      `Schema: ${message}.`,
      `${name}${attributes.id ? ` ${attributes.id.slice(0, 256)}` : ''}, line ${line}`,
    );
  });
}
