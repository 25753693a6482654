// One page of a message, ready to be shown.
import { FormatError } from '../base/errors.ts';
import { decodeHl7 } from '../hl7/message.ts';
import { hl7In } from '../hl7/mllp.ts';
import type { LogLine } from '../metadata/report.ts';
import { hintFor } from './hints.ts';
import { locateInHl7, locateInXml, type Spot } from './locate.ts';
import { attempt, isBinary, type Message, type Part, textOf, unpack } from './unpack.ts';
import { type Row, textRows, xmlRows } from './xml-rows.ts';

export type Syntax = 'xml' | 'hl7' | 'text' | 'binary';

export interface ShownRow extends Pick<Row, 'text' | 'depth'>, Spot {
  /** Only on the first row of each line of the message. */
  line?: number | undefined;
  /** How many characters were left off its end. */
  cut: number;
  hint?: string | undefined;
  /** The lines of the log that are about it, by their indexes. */
  findings: number[];
}

export interface Rows {
  syntax: Syntax;
  rows: ShownRow[];
  total: number;
  page: number;
  /** For each line of the log, the row that it is about. */
  places: (ShownRow | undefined)[];
}

export interface Layout extends Rows {
  head: string;
  parts: (Omit<Part, 'content'> & { bytes: number; isMain: boolean })[];
  problem?: string | undefined;
}

export const ROWS_A_PAGE = 1000;
const MAX_ROW_CHARACTERS = 2000;

export const pageOfRow = (row: number): number => Math.floor(row / ROWS_A_PAGE) + 1;

async function readText(part: Omit<Part, 'contentId'>): Promise<[Syntax, string]> {
  const hl7 = hl7In(part.content);
  const segments = hl7 && (await attempt(() => decodeHl7(hl7)));
  if (hl7)
    return ['hl7', segments instanceof FormatError || !segments ? await textOf({ ...part, content: hl7 }) : segments];
  const text = await textOf(part);
  return isBinary(text) ? ['binary', ''] : [/^\s*</.test(text) ? 'xml' : 'text', text];
}

export async function rowsOf(part: Omit<Part, 'contentId'>, askedPage: number, log: LogLine[] = []): Promise<Rows> {
  const [syntax, text] = await readText(part);
  const all = syntax === 'xml' ? xmlRows(text) : textRows(text, syntax === 'text' ? MAX_ROW_CHARACTERS - 1 : Infinity);
  const spots = syntax === 'xml' ? await locateInXml(text, all, log) : syntax === 'hl7' ? locateInHl7(all, log) : [];
  const findingsAt = new Map<number, number[]>();
  spots.forEach((spot, index) => spot && findingsAt.set(spot.row, [...(findingsAt.get(spot.row) ?? []), index]));

  function show(spot: Spot): ShownRow {
    const { text: whole = '', depth = 0, line } = all[spot.row] ?? {};
    const text = whole.slice(0, MAX_ROW_CHARACTERS);
    return {
      ...spot,
      text,
      depth,
      line: line === all[spot.row - 1]?.line ? undefined : line,
      cut: whole.length - text.length,
      hint: syntax === 'xml' ? hintFor(text) : undefined,
      findings: findingsAt.get(spot.row) ?? [],
    };
  }

  const page = Math.max(1, Math.min(askedPage, pageOfRow(all.length - 1)));
  const first = (page - 1) * ROWS_A_PAGE;
  const rows = all
    .slice(first, first + ROWS_A_PAGE)
    .map((_, index) => show(spots[findingsAt.get(first + index)?.[0] ?? -1] ?? { row: first + index }));
  return { syntax, rows, total: all.length, page, places: log.map((_, index) => spots[index] && show(spots[index])) };
}

export async function layOut({
  page,
  log,
  ...message
}: Message & { page: number; log?: LogLine[] | undefined }): Promise<Layout> {
  const { main, parts, ...packaging } = await unpack(message);
  const listed = parts.map((part) => {
    const { content, ...names } = part;
    return { ...names, bytes: content.length, isMain: part === main };
  });
  return { ...packaging, ...(await rowsOf(main, page, log)), parts: listed };
}
