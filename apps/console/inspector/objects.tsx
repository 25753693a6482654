// An inspection: the drawing, a card for each object, and the table of associations.
import { type Inspection, type Named, OBJECTS_A_PAGE, type ShownObject } from '../../../core/inspect/inspection.ts';
import { grouped } from '../format.ts';
import type { Html } from '../page.ts';
import { badge, muted, table } from '../parts.ts';
import type { Visit } from '../visit.tsx';
import { Pager } from '../widgets.tsx';
import { attributeList } from './attributes.tsx';
import { Diagram } from './drawing.tsx';

export const OBJECTS_PAGE = 'objects-page';
const MAX_UNFOLDED = 4;

const anchorOf = ({ name }: Named): string => name.replace(' ', '-');

interface Props {
  visit: Visit;
  inspection: Inspection;
  /** Where an entry's document opens, if it can be had. */
  documentLink: (entry: ShownObject) => string | undefined;
}

export function Objects({ visit, inspection, documentLink }: Props): Html {
  const { objects, associations, neighbours, moreAssociations, page, total } = inspection;
  const names = new Map([...neighbours, ...associations, ...objects].map((named) => [named.id, named]));
  const linkTo = (named: Named): string | undefined =>
    named.page === undefined
      ? undefined
      : `${named.page === page ? '' : visit.here({ [OBJECTS_PAGE]: named.page })}#${anchorOf(named)}`;
  const endOf = (id: string): Html => {
    const named = names.get(id);
    const href = named && linkTo(named);
    return href ? (
      <a class="nowrap" href={href}>
        {named.name}
      </a>
    ) : (
      <>
        {named?.name} <span class="muted breaks">{id}</span>
      </>
    );
  };

  const cardOf = (object: ShownObject): Html => {
    const { name, title, attributes, version, kind } = object;
    const href = kind === 'entry' && documentLink(object);
    return (
      <article class="card object" id={anchorOf(object)}>
        <div class="heading">
          <h3>{name}</h3>
          {title && <bdi class="breaks">{title}</bdi>}
          {attributes.status && badge(attributes.status, attributes.status === 'Approved' ? 'good' : 'warning')}
          {attributes.logicalId && version && badge(`Version ${version}`)}
          {href && (
            <a class="button end" href={href} aria-label={`Open the document of ${name}`}>
              Open the document
            </a>
          )}
        </div>
        <details open={objects.length <= MAX_UNFOLDED}>
          <summary>Attributes</summary>
          {attributeList(attributes, ['status', 'title', 'version'])}
        </details>
      </article>
    );
  };

  const rows = associations.map((association) => {
    const { type, source, target } = association.attributes;
    return [
      <span class="nowrap" id={anchorOf(association)}>
        {association.name}
      </span>,
      endOf(source),
      <strong class={type.length > 30 ? 'breaks' : undefined}>{type}</strong>,
      endOf(target),
      <details>
        <summary class="nowrap">Attributes</summary>
        {attributeList(association.attributes, ['type', 'source', 'target'])}
      </details>,
    ];
  });
  const pager = (
    <Pager {...{ visit, page, total }} size={OBJECTS_A_PAGE} noun="objects" name={OBJECTS_PAGE} anchor="objects" />
  );
  return (
    <>
      {objects.length > 0 && (
        <section id="objects">
          <h2>Objects</h2>
          {pager}
          <Diagram {...{ inspection, linkTo }} />
          {objects.map(cardOf)}
          {pager}
        </section>
      )}
      {rows.length > 0 && (
        <section id="associations">
          <h2>Associations</h2>
          {table(['Association', 'Source', 'Type', 'Target', 'More'], rows)}
          {moreAssociations > 0 && muted(`${grouped(moreAssociations)} more are not listed.`)}
        </section>
      )}
    </>
  );
}
