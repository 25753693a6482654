import { type Rows, ROWS_A_PAGE, type ShownRow } from '../../../core/inspect/lay-out.ts';
import { MAX_ROWS } from '../../../core/inspect/xml-rows.ts';
import type { LogLine } from '../../../core/metadata/report.ts';
import { grouped } from '../format.ts';
import type { Html } from '../page.ts';
import { muted } from '../parts.ts';
import type { Visit } from '../visit.tsx';
import { Pager } from '../widgets.tsx';
import { createPainter, type Painter } from './colour.ts';
import { MAX_INDENT } from './style.ts';

export const toneOf = ({ severity }: LogLine): 'bad' | 'warning' | 'plain' =>
  severity === 'error' ? 'bad' : severity === 'warning' ? 'warning' : 'plain';

export function RowText({ row: { text, span, cut, hint }, paint }: { row: ShownRow; paint: Painter }): Html {
  return (
    <>
      {span ? (
        <>
          {text.slice(0, span[0])}
          <mark>{text.slice(...span)}</mark>
          {text.slice(span[1])}
        </>
      ) : (
        paint(text).map(([kind, piece]) => (kind ? <span class={kind}>{piece}</span> : piece))
      )}
      {cut > 0 && <i class="aside">{` … and ${grouped(cut)} more characters`}</i>}
      {hint && <i class="hint">{hint}</i>}
    </>
  );
}

export const pageName = (id: string): string => `${id}-page`;

/** `id` is that of the section around it, and starts the ids of the rows that findings point at. */
export function RowList({
  visit,
  id,
  rows,
  log = [],
}: {
  visit: Visit;
  id: string;
  rows: Rows;
  log?: LogLine[] | undefined;
}): Html {
  const pager = (
    <Pager
      visit={visit}
      page={rows.page}
      size={ROWS_A_PAGE}
      total={rows.total}
      noun="rows"
      name={pageName(id)}
      anchor={id}
    />
  );
  const paint = createPainter(rows.syntax);
  const rowOf = (row: ShownRow): Html => {
    const findings = row.findings.flatMap((index) => log[index] ?? []);
    const worst = findings.find(({ severity }) => severity === 'error') ?? findings[0];
    return (
      <div
        class={`d${Math.min(row.depth, MAX_INDENT)}${worst ? ` flagged ${toneOf(worst)}` : ''}`}
        data-line={row.line}
        id={worst && `${id}-${row.row}`}
      >
        <RowText row={row} paint={paint} />
        {findings.map((finding) => (
          <p class={toneOf(finding)}>{finding.message}</p>
        ))}
      </div>
    );
  };
  return (
    <>
      {pager}
      <div class="source">{rows.rows.map(rowOf)}</div>
      {rows.total >= MAX_ROWS && muted('Further rows are not shown.')}
      {pager}
    </>
  );
}
