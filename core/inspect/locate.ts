// Finds the row of a message that a finding is about. Where its line does not tell, the object that it names does,
// and the names and values in its text narrow that down.
import type { Finding, LogLine } from '../metadata/report.ts';
import { exactRows } from './exact-rows.ts';
import { hintFor } from './hints.ts';
import type { Row } from './xml-rows.ts';

export interface Spot {
  row: number;
  /** The characters of the row that are meant, where it is not all of it. */
  span?: [start: number, end: number];
}

/** A finding quotes this much of a value. */
const COMPARED_CHARACTERS = 120;
const MAX_INDEXED_CHARACTERS = 4000;
const WEIGHT = { element: 1, attribute: 2, word: 3, quoted: 4 };

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

const keyOf = (written: string): string =>
  written
    .replace(/&(?:(\w+)|#(x?[\da-f]{1,5}));/gi, (all, name?: string, code?: string) =>
      name ? (ENTITIES[name] ?? all) : String.fromCodePoint(Number(`0${code}`) || 0xfffd),
    )
    .slice(0, COMPARED_CHARACTERS)
    .trim();

/** The rows that hold each id, each value, each XDS attribute and each element, and that start on each line. */
type Index = Record<'ids' | 'values' | 'attributes' | 'elements' | 'lines', Map<string, number[]>>;

function indexOf(rows: Row[]): Index {
  const index: Index = {
    ids: new Map(),
    values: new Map(),
    attributes: new Map(),
    elements: new Map(),
    lines: new Map(),
  };
  rows.forEach(({ name, line, text: whole }, row) => {
    if (name === undefined) return;
    const add = (table: keyof Index, key: string | undefined): void => {
      const found = key ? (index[table].get(key) ?? index[table].set(key, []).get(key)) : undefined;
      if (found?.at(-1) !== row) found?.push(row);
    };
    const text = whole.slice(0, MAX_INDEXED_CHARACTERS);
    add('lines', String(line));
    add('elements', name);
    add('attributes', hintFor(text));
    add('values', keyOf(/>([^<]*)/.exec(text)?.[1] ?? ''));
    for (const [, attribute, double, single = ''] of text.matchAll(/\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)) {
      const value = keyOf(double ?? single);
      add('values', value);
      if (attribute === 'id') add('ids', value);
      if (attribute === 'name') add('attributes', value);
    }
  });
  return index;
}

const ELEMENTS: Record<string, string> = {
  DocumentEntry: 'ExtrinsicObject',
  SubmissionSet: 'RegistryPackage',
  Folder: 'RegistryPackage',
};

interface Candidates {
  admits: (row: number) => boolean;
  /** The one to take if nothing in the finding's text tells them apart. */
  fallback: number | undefined;
  /** What another row must score to be taken in its place. */
  toBeat?: number;
}

/** A finding may mean a Value of its Slot. For a part of any other element it must give both the name and the value. */
const within = (rows: Row[], exact: number): Candidates => ({
  admits: (row) => row >= exact && row <= (rows[exact]?.last ?? exact),
  fallback: exact,
  toBeat: rows[exact]?.name === 'Slot' ? 0 : WEIGHT.quoted,
});

/** `named` is a kind of object and its id, or any other name. */
function candidatesOf(rows: Row[], index: Index, named: string, line: string | undefined): Candidates {
  const onLine = (row: number): boolean => !line || rows[row]?.line === Number(line);
  const sharers = index.lines.get(line ?? '') ?? [];
  if (sharers.length === 1) return within(rows, sharers[0] ?? 0);
  const [, kind = '', id = ''] = /^(\S+) (.*)/s.exec(named) ?? [];
  const lastOf = (row: number): number => rows[row]?.last ?? row;
  const holder = index.ids
    .get(keyOf(id))
    ?.find(
      (row) => rows[row]?.name === (ELEMENTS[kind] ?? kind) && (rows[lastOf(row)]?.line ?? 0) >= Number(line ?? 0),
    );
  if (holder === undefined)
    return { admits: onLine, fallback: sharers.length < rows.length / 4 ? sharers[0] : undefined };
  const admits = (row: number): boolean => row >= holder && row <= lastOf(holder) && onLine(row);
  return { admits, fallback: onLine(holder) ? holder : (sharers.find(admits) ?? holder) };
}

function locateByClues(
  rows: Row[],
  index: Index,
  { message, location }: Finding,
  exact: number | undefined,
): number | undefined {
  const [, named = location, line] = /^(.*), line (\d+)$/s.exec(location) ?? [];
  const {
    admits,
    fallback,
    toBeat = 0,
  } = exact === undefined ? candidatesOf(rows, index, named, line) : within(rows, exact);
  // What follows the first sentence is advice, which names values that are right.
  const [statement = ''] = message.split(/(?<=[.;]) (?=It |Its |Did |it must|add )/);
  const quoted = [...statement.matchAll(/"(.*?)…?"(?=[\s.,;:)]|$)/gs)].map(([, value = '']) => value.trim());
  const words = [...new Set(statement.split(/[\s/]+/).map((word) => word.replace(/^[(@]|[.,;:)]+$/g, '')))];
  const hitsOf = (table: keyof Index, keys: string[]): Set<number> =>
    new Set(keys.flatMap((key) => index[table].get(key.slice(0, COMPARED_CHARACTERS))?.filter(admits) ?? []));
  const attributes = hitsOf('attributes', [...words, named]);
  const elements = hitsOf(
    'elements',
    [named, ...words.filter((word) => /\w:\w/.test(word))].map((word) => word.replace(/^.*[:}]/, '')),
  );
  const clues: [Set<number>, number][] = [
    [hitsOf('values', [...quoted, named]), WEIGHT.quoted],
    [
      hitsOf(
        'values',
        // Each part of an object holds that object's id.
        words.filter((word) => word.length > 5 && /\d/.test(word) && !named.endsWith(` ${word}`)),
      ),
      WEIGHT.word,
    ],
    // A name that many elements have points at none of them.
    [elements.size === 1 ? elements : new Set(), WEIGHT.element],
  ];
  const isInAttribute = (row: number | undefined, steps = 3): boolean =>
    row !== undefined && steps > 0 && (attributes.has(row) || isInAttribute(rows[row]?.parent, steps - 1));
  const scoreOf = (row: number): number =>
    clues.reduce(
      (sum, [hits, weight]) => sum + (hits.has(row) ? weight : 0),
      isInAttribute(row) ? WEIGHT.attribute : 0,
    );

  let [best, bestScore] = [fallback, toBeat];
  for (const row of [...new Set([...attributes, ...clues.flatMap(([hits]) => [...hits])])].sort((a, b) => a - b))
    if (scoreOf(row) > bestScore) [best, bestScore] = [row, scoreOf(row)];
  return best;
}

function locateColumn(xml: string, rows: Row[], line: number, column: number): Spot | undefined {
  const breaks = /\r\n|[\r\n]/g;
  for (let passed = 1; passed < line; passed++) if (!breaks.test(xml)) return undefined;
  // A column counts characters, and some take two places in a string.
  let offset = breaks.lastIndex;
  for (let passed = 1; passed < column; passed++) offset += (xml.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  const row = rows.findLastIndex((candidate) => candidate.offset <= offset);
  const at = offset - (rows[row]?.offset ?? 0);
  return row < 0 ? undefined : at < (rows[row]?.text.length ?? 0) ? { row, span: [at, at + 1] } : { row };
}

export async function locateInXml(xml: string, rows: Row[], log: LogLine[]): Promise<(Spot | undefined)[]> {
  const exact = await exactRows(rows, log);
  let index: Index | undefined;
  return log.map((finding, position) => {
    if (!('code' in finding)) return undefined;
    const [, line, column] = /\bat line (\d+), column (\d+)/.exec(finding.message) ?? [];
    if (line) return locateColumn(xml, rows, Number(line), Number(column));
    const named = !finding.location && /\bline (\d+)/.exec(finding.message)?.[1];
    const first = named ? rows.findIndex((candidate) => candidate.line >= Number(named)) : -1;
    if (first >= 0) return { row: first };
    const row = locateByClues(rows, (index ??= indexOf(rows)), finding, exact[position]);
    return row === undefined ? undefined : { row };
  });
}

/** A location is a segment or a field, such as `PID-3`. */
export function locateInHl7(rows: Row[], log: LogLine[]): (Spot | undefined)[] {
  const separator = rows[0]?.text[3] ?? '|';
  return log.map((finding) => {
    const [, segment, number] = /^([A-Z\d]{3})(?:-(\d+))?/.exec('code' in finding ? finding.location : '') ?? [];
    const row = rows.findIndex(({ text }) => segment && text.startsWith(segment));
    if (row < 0) return undefined;
    const fields = rows[row]?.text.split(separator) ?? [];
    // The separator itself is MSH-1.
    const position = Number(number) - (segment === 'MSH' ? 1 : 0);
    const field = position > 0 && fields[position];
    if (!field) return { row };
    const start = fields.slice(0, position).join(separator).length + 1;
    return { row, span: [start, start + field.length] };
  });
}
