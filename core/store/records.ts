// The compact record of what rules and queries look at, kept beside each object's XML.
import type { Buffer } from 'node:buffer';
import {
  ATTRIBUTES_BY_KEY,
  codeKey,
  ENTRY,
  FOLDER,
  patientIdOf,
  SUBMISSION_SET,
  uniqueIdOf,
} from '../metadata/attributes.ts';
import { writeObject } from '../metadata/ebrim/write.ts';
import { type Entry, type Package, slotValues, type XdsObject } from '../metadata/model.ts';
import { Status } from '../metadata/vocabulary.ts';

export type Term = keyof typeof ENTRY | keyof typeof SUBMISSION_SET | keyof typeof FOLDER;

interface Common {
  /** The object's place in its simulator's sequence, and its key. */
  sequence: number;
  id: string;
  /** Absent on a first version, whose lid is its id. */
  lid?: string | undefined;
  version: number;
  status: keyof typeof Status;
  xmlBytes: number;
}

export interface IdentifiedRecord extends Common {
  kind: 'entry' | 'submissionSet' | 'folder';
  patientId: string;
  uniqueId: string;
  /** Of an entry. */
  objectType?: string | undefined;
  /** Set where that is known without a look at `terms`. */
  isOnline?: true;
  /** Attribute values by name. A code is `code^^scheme`, and an author is its authorPerson. */
  terms: Partial<Record<Term, string[]>>;
}

export interface AssociationRecord extends Common {
  kind: 'association';
  type: string;
  source: string;
  target: string;
}

export type ObjectRecord = IdentifiedRecord | AssociationRecord;

export const lidOf = ({ id, lid }: ObjectRecord): string => lid ?? id;

/** An object in its stored form, made before the write lock is taken. */
export interface PreparedObject {
  record: ObjectRecord;
  json: string;
  xml: Buffer;
}

const SEARCHED_SLOTS = new Set<string>([
  'creationTime',
  'serviceStartTime',
  'serviceStopTime',
  'hash',
  'size',
  'sourcePatientId',
  'referenceIdList',
  'documentAvailability',
  'submissionTime',
  'lastUpdateTime',
] satisfies Term[]);

function termsOf(object: Entry | Package): IdentifiedRecord['terms'] {
  const table = ATTRIBUTES_BY_KEY[object.kind];
  const terms: Record<string, string[]> = {};
  for (const slot of object.slots) {
    const name = table.get(slot.name)?.name;
    if (name && SEARCHED_SLOTS.has(name)) terms[name] = slot.values.map((value) => value.trim());
  }
  for (const classification of object.classifications) {
    const attribute = table.get(classification.scheme ?? '');
    if (attribute)
      (terms[attribute.name] ??= []).push(
        ...(attribute.coding === 'author' ? slotValues(classification, 'authorPerson') : [codeKey(classification)]),
      );
  }
  for (const { scheme, value } of object.identifiers)
    if (scheme === SUBMISSION_SET.sourceId.key) terms.sourceId = [value];
  return terms;
}

export function prepareObject(object: XdsObject): PreparedObject {
  const xml = writeObject(object);
  const { id } = object;
  const lid = object.lid === id ? undefined : object.lid;
  const version = Number(object.version);
  const status = object.status === Status.Deprecated ? 'Deprecated' : 'Approved';
  const record: ObjectRecord =
    object.kind === 'association'
      ? {
          sequence: 0,
          id,
          lid,
          version,
          status,
          xmlBytes: xml.length,
          kind: object.kind,
          type: object.type,
          source: object.source,
          target: object.target,
        }
      : {
          sequence: 0,
          id,
          lid,
          version,
          status,
          xmlBytes: xml.length,
          kind: object.kind,
          patientId: patientIdOf(object) ?? '',
          uniqueId: uniqueIdOf(object) ?? '',
          objectType: object.kind === 'entry' ? object.objectType : undefined,
          terms: termsOf(object),
        };
  return { record, json: JSON.stringify(record), xml };
}

/** The sequence is in the key, since the JSON is written before it is known. */
export function parseRecord(json: string, sequence: number): ObjectRecord {
  const record = JSON.parse(json) as ObjectRecord;
  record.sequence = sequence;
  return record;
}
