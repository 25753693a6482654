// What the inspector can be pointed at: some messages, or a patient of a simulator.
import { allObjects, type XdsObject } from '../metadata/model.ts';
import { RegistryStore } from '../store/registry.ts';
import type { Store } from '../store/store.ts';
import { contentsOf } from './contents.ts';
import { inspect, type Inspection, type Link } from './inspection.ts';
import type { Message } from './unpack.ts';

export interface MessageInspection extends Inspection {
  /** The ids of the ObjectRefs that stand for no object of the messages: the first few, and their number. */
  references: { ids: string[]; total: number };
  /** Each by the index of its message, and its own in that message. */
  documents: { message: number; index: number; name: string; bytes: number; isCut: boolean }[];
}

const MAX_LISTED = 200;

function storedObject(registry: RegistryStore | undefined, id: string): XdsObject | undefined {
  const record = registry?.byId(id);
  return record && registry?.objectOf(record);
}

/** `space` is that of the simulator in which to look up the objects that the messages only refer to. */
export async function inspectMessages(
  { messages, page, space }: { messages: Message[]; page: number; space?: number | undefined },
  { store }: { store: Store },
): Promise<MessageInspection> {
  const contents = await Promise.all(messages.map(contentsOf));
  const objects = new Map<string, XdsObject>();
  for (const object of contents.flatMap(({ metadata }) => allObjects(metadata))) {
    // Two objects with one id are a fault that someone has come here to see.
    const id = objects.has(object.id) ? `${object.id} (${objects.size + 1})` : object.id;
    objects.set(id, object);
  }
  const members = [...objects].flatMap(([id, { kind }]) => (kind === 'association' ? [] : [{ id, kind }]));
  const isMember = (id: string): boolean => (objects.get(id)?.kind ?? 'association') !== 'association';
  const links = [...objects].flatMap(([id, object]): Link[] =>
    object.kind === 'association' ? [{ ...object, id }] : [],
  );
  const registry = space === undefined ? undefined : new RegistryStore(store, space);
  const inspection = inspect(
    {
      members,
      looseLinks: links.filter(({ source, target }) => !isMember(source) && !isMember(target)),
      linksOf: (id) => links.filter(({ source, target }) => source === id || target === id),
      find: (id) => objects.get(id) ?? storedObject(registry, id),
    },
    page,
  );
  const references = contents.flatMap(({ metadata }) => metadata.references).filter((id) => !objects.has(id));
  const documents = contents.flatMap((content, message) =>
    content.documents.map(({ name, isCut, content: { length } }, index) => ({
      message,
      index,
      name,
      bytes: length,
      isCut,
    })),
  );
  const onPage = new Set(inspection.objects.map(({ id }) => id));
  return {
    ...inspection,
    references: { ids: references.slice(0, MAX_LISTED), total: references.length },
    documents: documents.filter(({ name }, index) => (objects.has(name) ? onPage.has(name) : index < MAX_LISTED)),
  };
}

export function inspectPatient(
  { space, patientId, page }: { space: number; patientId: string; page: number },
  { store }: { store: Store },
): Inspection {
  const registry = new RegistryStore(store, space);
  const linksOf = (id: string): Link[] => {
    const record = registry.byId(id);
    return record ? registry.associationsOf(record) : [];
  };
  const members = registry.byPatient(patientId).sort((a, b) => a.sequence - b.sequence);
  return inspect({ members, looseLinks: [], linksOf, find: (id) => storedObject(registry, id) }, page);
}
