// One page of a set of XDS objects, with the associations among them and the objects that these lead to.
import { type Association, type Kind, KIND_NAMES, type XdsObject } from '../metadata/model.ts';
import type { CommonAttributes, DocumentEntry, PlainAssociation } from '../metadata/plain.ts';
import { toPlainObject } from '../metadata/to-plain.ts';
import { AssociationType } from '../metadata/vocabulary.ts';

export type Link = Pick<Association, 'id' | 'type' | 'source' | 'target'>;

/** Objects of a message or of a store. Only those of the page are read in full. */
export interface Collection {
  /** All but the associations, in the order to show them in. */
  members: { id: string; kind: Kind }[];
  /** Associations that are shown even if they touch no member. */
  looseLinks: Link[];
  linksOf: (id: string) => Link[];
  /** Also finds objects that are no members. */
  find: (id: string) => XdsObject | undefined;
}

export interface Named {
  id: string;
  /** Absent for an object of which only the id is known. */
  kind?: Kind | undefined;
  /** Such as `DocumentEntry 2`. */
  name: string;
  title?: string | undefined;
  /** The page that shows it in full, if any does. */
  page?: number | undefined;
}

export interface ShownObject extends Named {
  attributes: CommonAttributes & Partial<DocumentEntry>;
  version?: string | undefined;
}

export interface ShownAssociation extends Named {
  attributes: PlainAssociation;
}

export interface Inspection {
  objects: ShownObject[];
  associations: ShownAssociation[];
  /** How many more associations the page's objects have. */
  moreAssociations: number;
  /** The ends of associations that are not on this page. */
  neighbours: Named[];
  total: number;
  page: number;
}

export const OBJECTS_A_PAGE = 40;
const MAX_ASSOCIATIONS = 200;

function nameMembers({ members }: Collection): Map<string, Named> {
  const counts = new Map<Kind, number>();
  return new Map(
    members.map(({ id, kind }, index) => {
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      return [
        id,
        { id, kind, name: `${KIND_NAMES[kind]} ${counts.get(kind)}`, page: Math.floor(index / OBJECTS_A_PAGE) + 1 },
      ];
    }),
  );
}

/** A membership is on the page of the member, so that a SubmissionSet of thousands does not bring them all. */
function linksOnPage(collection: Collection, names: Map<string, Named>, page: number, ids: string[]): Link[] {
  const isHere = ({ type, target }: Link): boolean =>
    type !== AssociationType.HasMember || (names.get(target)?.page ?? page) === page;
  const links = [...ids.flatMap((id) => collection.linksOf(id)), ...(page === 1 ? collection.looseLinks : [])];
  return [...new Map(links.filter(isHere).map((link) => [link.id, link])).values()];
}

export function inspect(collection: Collection, askedPage: number): Inspection {
  const { members, find } = collection;
  const names = nameMembers(collection);
  const page = Math.max(1, Math.min(askedPage, Math.ceil(members.length / OBJECTS_A_PAGE)));
  const ids = members.slice((page - 1) * OBJECTS_A_PAGE, page * OBJECTS_A_PAGE).map(({ id }) => id);
  const named = (id: string, object = find(id)): Named => ({
    id,
    kind: object?.kind,
    name: object ? `${KIND_NAMES[object.kind]} elsewhere` : 'An object elsewhere',
    title: object?.name[0]?.value,
    ...names.get(id),
  });

  const objects = ids.flatMap((id): ShownObject[] => {
    const object = find(id);
    return object ? [{ ...named(id, object), attributes: toPlainObject(object), version: object.version }] : [];
  });
  const links = linksOnPage(collection, names, page, ids);
  const associations = links.slice(0, MAX_ASSOCIATIONS).flatMap(({ id }, index): ShownAssociation[] => {
    const object = find(id);
    if (object?.kind !== 'association') return [];
    return [{ id, kind: 'association', name: `Association ${index + 1}`, page, attributes: toPlainObject(object) }];
  });
  const shown = new Set([...objects, ...associations].map(({ id }) => id));
  const ends = new Set([
    ...associations.flatMap(({ attributes }) => [attributes.source, attributes.target]),
    ...objects.flatMap(({ attributes }) => attributes.logicalId ?? []),
  ]);
  const neighbours = [...ends].filter((id) => !shown.has(id)).map((id) => named(id));
  return {
    objects,
    associations,
    moreAssociations: Math.max(0, links.length - MAX_ASSOCIATIONS),
    neighbours,
    total: members.length,
    page,
  };
}
