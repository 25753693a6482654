// A message: its HTTP head, its MIME parts, and its XML or HL7 indented and coloured.
import type { Layout } from '../../../core/inspect/lay-out.ts';
import type { Message } from '../../../core/inspect/unpack.ts';
import type { LogLine } from '../../../core/metadata/report.ts';
import { sizeOf } from '../format.ts';
import type { Html } from '../page.ts';
import { muted, notice, table } from '../parts.ts';
import type { Visit } from '../visit.tsx';
import { pageAsked } from '../widgets.tsx';
import { pageName, RowList } from './rows.tsx';

export interface ShownMessage extends Message {
  /** Of its section. It also names its page's number in the query. */
  id: string;
  title: string;
  /** The findings to point at. */
  log?: LogLine[] | undefined;
  /** What stands under the heading. */
  note?: Html | undefined;
  /** Where a MIME part opens. */
  partLink?: (index: number) => string;
}

const MAX_LISTED_PARTS = 200;

export const layOutMessage = (visit: Visit, { id, headers, body, isCut, log }: ShownMessage): Promise<Layout> =>
  visit.services.inspect('layOut', { headers, body, isCut, log, page: pageAsked(visit, pageName(id)) });

function Parts({ parts, partLink }: Pick<Layout, 'parts'> & { partLink: ShownMessage['partLink'] | undefined }): Html {
  const rows = parts.slice(0, MAX_LISTED_PARTS).map(({ contentId, contentType, bytes, isMain, isCut }, index) => [
    <span class="nowrap">
      {isMain ? (
        `${index + 1}, shown below`
      ) : partLink ? (
        <a href={partLink(index)}>Open part {index + 1}</a>
      ) : (
        index + 1
      )}
    </span>,
    <span class="breaks">{contentId}</span>,
    <span class="breaks">{contentType}</span>,
    <span class="nowrap">
      {sizeOf(bytes)}
      {isCut && ', cut short'}
    </span>,
  ]);
  return (
    <>
      {table(['MIME part', 'Content-ID', 'Content-Type', 'Size'], rows)}
      {parts.length > rows.length && muted(`These are the first ${rows.length} of ${parts.length} parts.`)}
    </>
  );
}

export function MessageSection({
  visit,
  message,
  layout,
}: {
  visit: Visit;
  message: ShownMessage;
  layout: Layout;
}): Html {
  const { id, title, log, note, partLink } = message;
  const { head, parts, problem, syntax, total } = layout;
  return (
    <section id={id}>
      <h2>{title}</h2>
      {note}
      {head && <pre class="wire">{head.trim()}</pre>}
      {problem && notice('warning', 'Its MIME packaging is broken:', `${problem}.`)}
      {parts.length > 0 && <Parts {...{ parts, partLink }} />}
      {total > 0 ? (
        <RowList {...{ visit, id, log }} rows={layout} />
      ) : (
        muted(
          syntax === 'binary' ? (
            <>The body is not text. {partLink && parts.length === 0 && <a href={partLink(0)}>Open it</a>}</>
          ) : (
            'The body is empty.'
          ),
        )
      )}
    </section>
  );
}

export async function messageView(visit: Visit, message: ShownMessage): Promise<Html> {
  return <MessageSection {...{ visit, message }} layout={await layOutMessage(visit, message)} />;
}
