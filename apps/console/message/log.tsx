// A validation log, in which each finding leads to its place in the message.
import { type Layout, pageOfRow } from '../../../core/inspect/lay-out.ts';
import type { LogLine } from '../../../core/metadata/report.ts';
import type { Html } from '../page.ts';
import { badge, counted, muted } from '../parts.ts';
import type { Visit } from '../visit.tsx';
import { createPainter } from './colour.ts';
import { pageName, RowText, toneOf } from './rows.tsx';
import { layOutMessage, MessageSection, type ShownMessage } from './view.tsx';

const ORDER = ['error', 'warning', 'info'];
const SHOWN_AT_FIRST = 20;

function LogList({
  visit,
  message: { id, title, log = [] },
  layout,
}: {
  visit: Visit;
  message: ShownMessage;
  layout: Layout;
}): Html {
  const paint = createPainter(layout.syntax);
  const itemOf = (line: LogLine, index: number): Html => {
    const place = layout.places[index];
    const page = place && pageOfRow(place.row);
    const link = `${page === layout.page ? '' : visit.here({ [pageName(id)]: page })}#${id}-${place?.row}`;
    return (
      <li class={toneOf(line)}>
        <p>
          {badge(line.severity, toneOf(line))} {'code' in line && <strong>{line.code}</strong>} {line.message}
        </p>
        {'code' in line && (line.location || place) && (
          <p class="muted">
            {line.location} {place && <a href={link}>Show it in the {title.toLowerCase()}</a>}
          </p>
        )}
        {place && (
          <div class="source excerpt">
            <RowText row={place} paint={paint} />
          </div>
        )}
      </li>
    );
  };
  const items = ORDER.flatMap((severity) =>
    log.flatMap((line, index) => (line.severity === severity ? [itemOf(line, index)] : [])),
  );
  return (
    <>
      <ul class="log">{items.slice(0, SHOWN_AT_FIRST)}</ul>
      {items.length > SHOWN_AT_FIRST && (
        <details>
          <summary>{counted(items.length - SHOWN_AT_FIRST, 'more line')}</summary>
          <ul class="log">{items.slice(SHOWN_AT_FIRST)}</ul>
        </details>
      )}
    </>
  );
}

/** Two sections: the log under `logTitle`, and the message that it is about. */
export async function judgedView(
  visit: Visit,
  logTitle: string,
  message: ShownMessage,
): Promise<[log: Html, message: Html]> {
  const layout = await layOutMessage(visit, message);
  return [
    <section id="log">
      <h2>{logTitle}</h2>
      {message.log?.length ? <LogList {...{ visit, message, layout }} /> : muted('There are no errors or warnings.')}
    </section>,
    <MessageSection {...{ visit, message, layout }} />,
  ];
}
