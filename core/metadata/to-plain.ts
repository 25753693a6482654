import { ATTRIBUTES_BY_KEY, type NamedAttribute } from './attributes.ts';
import type { Code } from './codes.ts';
import { type Classification, type Metadata, type RimObject, slotValue, slotValues, type XdsObject } from './model.ts';
import type { DocumentEntry, Folder, PlainAssociation, PlainMetadata, SubmissionSet } from './plain.ts';
import { isExtraSlot } from './rules/attributes.ts';
import { ANY_ASSOCIATION_TYPE, EntryType, shortName, Status } from './vocabulary.ts';

function toCode(classification: Classification): Code {
  return {
    code: classification.code ?? '',
    scheme: slotValue(classification, 'codingScheme') ?? '',
    display: classification.name[0]?.value ?? '',
  };
}

function valuesOf(object: RimObject, { coding, key }: NamedAttribute): unknown[] {
  if (coding === 'slot') return slotValues(object, key);
  if (coding === 'identifier') return object.identifiers.flatMap(({ scheme, value }) => (scheme === key ? value : []));
  const classifications = object.classifications.filter(({ scheme }) => scheme === key);
  return classifications.map((found) =>
    coding === 'code' ? toCode(found) : attributesOf(found, ATTRIBUTES_BY_KEY.author),
  );
}

function attributesOf(object: RimObject, table: Map<string, NamedAttribute>): Record<string, unknown> {
  const plain: Record<string, unknown> = {};
  for (const attribute of table.values()) {
    const values = valuesOf(object, attribute);
    if (values.length > 0) plain[attribute.name] = attribute.repeats ? values : values[0];
  }
  return plain;
}

export function toPlainObject<Plain>(object: XdsObject): Plain {
  const extra = object.slots.filter((slot) => isExtraSlot(object, slot)).map(({ name, values }) => [name, values]);
  const size = slotValue(object, 'size');
  const plain = {
    entryUuid: object.id,
    status: shortName(Status, object.status) ?? object.status,
    // A first version says nothing of versions.
    ...(object.lid &&
      object.lid !== object.id && { logicalId: object.lid, version: Number(object.version) || undefined }),
    homeCommunityId: object.home,
    title: object.name[0]?.value,
    comments: object.description[0]?.value,
    ...attributesOf(object, ATTRIBUTES_BY_KEY[object.kind]),
    ...(object.kind === 'entry' && {
      mimeType: object.mimeType,
      objectType: shortName(EntryType, object.objectType) ?? object.objectType,
      size: size ? Number(size) : undefined,
    }),
    ...(object.kind === 'association' && {
      type: shortName(ANY_ASSOCIATION_TYPE, object.type) ?? object.type,
      source: object.source,
      target: object.target,
    }),
    extra: extra.length > 0 ? (Object.fromEntries(extra) as unknown) : undefined,
  };
  return Object.fromEntries(Object.entries(plain).filter(([, value]) => value !== undefined)) as Plain;
}

export function toPlain({ entries, submissionSets, folders, associations, references }: Metadata): PlainMetadata {
  return {
    entries: entries.map(toPlainObject<DocumentEntry>),
    submissionSets: submissionSets.map(toPlainObject<SubmissionSet>),
    folders: folders.map(toPlainObject<Folder>),
    associations: associations.map(toPlainObject<PlainAssociation>),
    references,
  };
}
