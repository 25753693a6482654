// The inspector of messages: of an event, a test step or a query.
import type { ShownObject } from '../../../core/inspect/inspection.ts';
import type { Message } from '../../../core/inspect/unpack.ts';
import { grouped, sizeOf } from '../format.ts';
import type { Html } from '../page.ts';
import { code, muted, table } from '../parts.ts';
import type { Visit } from '../visit.tsx';
import { pageAsked } from '../widgets.tsx';
import { Objects, OBJECTS_PAGE } from './objects.tsx';

export interface Inspected {
  messages: (Message | Message['body'])[];
  /** The site to retrieve the documents of entries from. */
  site?: string | undefined;
  /** The simulator whose store is asked for documents, and for the objects that the messages only refer to. */
  simulator?: string;
  /** Where a document in one of the messages opens. */
  heldLink?: (message: number, index: number) => string;
}

/** The page of an entry's document. */
export function entryLink(
  visit: Visit,
  { site, simulator }: Pick<Inspected, 'site' | 'simulator'>,
  { attributes }: ShownObject,
): string | undefined {
  const { uniqueId, repositoryUniqueId, homeCommunityId } = attributes;
  return (site ?? simulator) && uniqueId
    ? visit.to('/document', { site, simulator, uniqueId, repositoryUniqueId, homeCommunityId })
    : undefined;
}

export async function inspectorView(visit: Visit, inspected: Inspected): Promise<Html> {
  const { simulator, heldLink } = inspected;
  const inspection = await visit.services.inspect('inspectMessages', {
    messages: inspected.messages.map((message) =>
      typeof message === 'object' && 'body' in message ? message : { body: message },
    ),
    page: pageAsked(visit, OBJECTS_PAGE),
    space: simulator === undefined ? undefined : visit.services.simulators.get(simulator).space,
  });
  const { objects, associations, documents, references } = inspection;
  const documentLink = (entry: ShownObject): string | undefined => {
    const held = documents.find(({ name }) => name === entry.id);
    return held && !held.isCut && heldLink ? heldLink(held.message, held.index) : entryLink(visit, inspected, entry);
  };
  const loose = documents.filter(({ name }) => !objects.some(({ id }) => id === name));
  if (objects.length + associations.length + loose.length + references.total === 0)
    return <p class="empty">There are no XDS objects or documents to show.</p>;
  const documentRows = loose.map(({ name, bytes, isCut, message, index }) => [
    heldLink ? (
      <a class="breaks" href={heldLink(message, index)}>
        {name || 'Without an id'}
      </a>
    ) : (
      name
    ),
    sizeOf(bytes) + (isCut ? ', and cut short' : ''),
  ]);
  return (
    <>
      <Objects {...{ visit, inspection, documentLink }} />
      {loose.length > 0 && (
        <section id="documents">
          <h2>Documents</h2>
          {table(['Document', 'Size'], documentRows)}
        </section>
      )}
      {references.total > 0 && (
        <section id="references">
          <h2>References ({grouped(references.total)})</h2>
          <p class="chips wrapping">{references.ids.map(code)}</p>
          {references.total > references.ids.length && muted(`These are the first ${references.ids.length}.`)}
        </section>
      )}
    </>
  );
}
