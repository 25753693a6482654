// The benchmark's requests. Ids fall at random places in the indexes, as a real client's do.
import { Buffer } from 'node:buffer';
import { randomBytes, randomUUID } from 'node:crypto';
import { join } from '../core/base/content.ts';
import { type TransactionName, TRANSACTIONS } from '../core/catalog/transactions.ts';
import { completeSubmission } from '../core/client/submission.ts';
import { writeProvideRequest, writeRetrieveRequest } from '../core/metadata/ebrim/documents.ts';
import { writeSubmitRequest } from '../core/metadata/ebrim/write.ts';
import { fromPlain } from '../core/metadata/from-plain.ts';
import { allObjects, walk } from '../core/metadata/model.ts';
import { writeQueryRequest } from '../core/metadata/query/write.ts';
import { ResponseStatus } from '../core/metadata/vocabulary.ts';
import { type Payload, requestHeaders, writeSoap } from '../core/soap/write.ts';
import { DOCUMENT, DOCUMENT_BYTES } from './document.ts';
import type { Requests } from './generator.ts';

export const PATIENTS = 1000;
export const ENTRIES_A_PATIENT = 10;

const SUCCESS = Buffer.from(`status="${ResponseStatus.Success}"`);
const ENTRY_START = Buffer.from('<ExtrinsicObject ');

/** Text of a fixed width that differs with the request's number. */
type Field = (number: number) => string;

/** One to one on 32 bits, so ids never repeat, yet neighbours land far apart. */
const scatter = (number: number, salt: number): number => Math.imul(number ^ salt, 0x9e3779b1) >>> 0;

const patientNumberIn =
  (series: number, patients: number): Field =>
  (number) =>
    `BENCH${series || ''}${String(number % patients).padStart(String(patients).length, '0')}`;
const cxOf = (patientNumber: string): string => `${patientNumber}^^^&1.3.6.1.4.1.21367.13.20.1000&ISO`;
export const patientId: Field = (number) => cxOf(patientNumberIn(0, PATIENTS)(number));

function oidField(salt: number): Field {
  return (number) => `2.25.1${String(scatter(number, salt)).padStart(10, '0')}${salt}`;
}

const documentIdIn = (series: number): Field => oidField(123_456_789 + series);
const setIdIn = (series: number): Field => oidField(987_654_321 + series);

/** Only a UUID's first two groups change. */
function uuidField(): Field {
  const salt = randomBytes(4).readInt32LE();
  const rest = randomUUID().slice(8, 13);
  return (number) => (scatter(number, salt) + 2 ** 32).toString(16).slice(1) + rest;
}

export function offsetsIn(body: Buffer, text: string | Buffer): number[] {
  const offsets: number[] = [];
  for (let at = body.indexOf(text); at >= 0; at = body.indexOf(text, at + text.length)) offsets.push(at);
  return offsets;
}

/** `payload` is request 0, and each field is found in it by its text for that number. */
function template(
  url: string,
  name: TransactionName,
  payload: Payload,
  fields: Field[],
  isRight: Requests['isRight'],
): Requests {
  const { action, mtom } = TRANSACTIONS[name];
  const { contentType, pieces } = writeSoap(payload, { action, mtom, headers: requestHeaders(url) });
  const body = join(pieces as (string | Buffer)[]);
  const places = fields.map((field) => ({ field, offsets: offsetsIn(body, field(0)) }));
  const stamp: Requests['stamp'] = (copy, number) => {
    for (const { field, offsets } of places) {
      const text = field(number);
      // Faster than Buffer.write for a few characters.
      for (const offset of offsets)
        for (let index = 0; index < text.length; index++) copy[offset + index] = text.charCodeAt(index);
    }
  };
  return {
    url,
    contentType,
    body,
    stamp,
    isRight: (reply, number) => reply.includes(SUCCESS) && isRight(reply, number),
  };
}

/**
 * One entry with the attributes that sources commonly send, about 10 KB of XML with a UUID for every id.
 * Each `series` has patients and uniqueIds of its own.
 */
export async function submissions(url: string, name: 'rb' | 'prb', series = 0, patients = PATIENTS): Promise<Requests> {
  const [patientNumber, documentId, setId] = [patientNumberIn(series, patients), documentIdIn(series), setIdIn(series)];
  const author = [
    {
      authorPerson: '^Lindqvist^Åsa^^^Dr',
      authorInstitution: ['Hôpital du Lac^^^^^^^^^2.999.7.1'],
      authorRole: ['Attending'],
      authorSpecialty: ['Cardiology'],
    },
  ];
  const sourcePatientId = 'MRN-20417^^^&2.999.7.2&ISO';
  const entry = {
    uniqueId: documentId(0),
    title: 'Compte rendu d’échographie – 心エコー検査',
    comments: 'Written by the benchmark of xdskit',
    serviceStartTime: '202601120900',
    serviceStopTime: '202601120945',
    legalAuthenticator: '^Lindqvist^Åsa^^^Dr',
    sourcePatientId,
    sourcePatientInfo: [
      `PID-3|${sourcePatientId}`,
      'PID-5|Núñez^Inés^^^',
      'PID-7|19610903',
      'PID-8|F',
      'PID-11|12 Harbour Row^^Portsea^^40211^USA',
    ],
    repositoryUniqueId: '2.999.7.3',
    author,
  };
  const complete = await completeSubmission({
    patientId: cxOf(patientNumber(0)),
    documents: [{ ...entry, content: DOCUMENT, mimeType: 'application/pdf' }],
    submissionSet: { uniqueId: setId(0), title: 'Cardiology visit', author },
  });
  const metadata = fromPlain(complete);
  const fields: Field[] = [patientNumber, documentId, setId];
  const ids = new Map<string, string>();
  for (const object of allObjects(metadata)) {
    walk(object, (part) => {
      const field = uuidField();
      // The registry indexes no part's id, so those may repeat from one request to the next.
      if (part === object) fields.push(field);
      ids.set(part.id, (part.id = `urn:uuid:${field(0)}${randomUUID().slice(13)}`));
    });
  }
  for (const association of metadata.associations)
    Object.assign(association, { source: ids.get(association.source), target: ids.get(association.target) });
  const xml = writeSubmitRequest(metadata);
  const documents = complete.documents.map((document) => ({ ...document, id: ids.get(document.id) ?? '' }));
  return template(url, name, name === 'rb' ? { xml: [xml] } : writeProvideRequest(xml, documents), fields, () => true);
}

export function queries(url: string, series = 0, patients = PATIENTS): Requests {
  const patientNumber = patientNumberIn(series, patients);
  const xml = writeQueryRequest({ query: 'FindDocuments', patientId: cxOf(patientNumber(0)) });
  return template(
    url,
    'sq',
    { xml: [xml] },
    [patientNumber],
    (reply, number) =>
      offsetsIn(reply, ENTRY_START).length === ENTRIES_A_PATIENT && reply.includes(patientNumber(number)),
  );
}

function holdsDocument(reply: Buffer): boolean {
  const at = reply.indexOf(DOCUMENT.subarray(0, 16));
  return DOCUMENT.equals(reply.subarray(at, at + DOCUMENT_BYTES));
}

/** For a server that answers each with the same bytes. */
export const constantRetrievals = (url: string): Requests => ({
  ...retrievals(url, '2.999.2', 1),
  isRight: holdsDocument,
});

/** Asks in turn for the documents of the first `stored` submissions. */
export function retrievals(url: string, repositoryUniqueId: string, stored: number): Requests {
  const wanted: Field = (number) => documentIdIn(0)(number % stored);
  return template(
    url,
    'ret',
    writeRetrieveRequest([{ repositoryUniqueId, uniqueId: wanted(0) }]),
    [wanted],
    (reply, number) => reply.includes(wanted(number)) && holdsDocument(reply),
  );
}
