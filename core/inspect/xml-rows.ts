// XML as indented rows. It is no parser: it keeps prefixes, comments and escapes as they were sent, and goes on past any fault.

export interface Row {
  /** As it was written: a tag, a comment, some text, or an element that holds only text. */
  text: string;
  depth: number;
  /** Where it starts in the message. */
  offset: number;
  line: number;
  /** Of a row that starts an element: its name without a prefix. */
  name?: string;
  /** Of such a row: the index of the element's last row, and of the row that starts its parent. */
  last?: number;
  parent?: number | undefined;
}

/** A row costs some 200 bytes, however short it is. */
export const MAX_ROWS = 500_000;

interface Token {
  kind: 'start' | 'empty' | 'end' | 'text' | 'other';
  end: number;
}

const ENDINGS: [start: string, end: string, kind: Token['kind']][] = [
  ['<!--', '-->', 'other'],
  ['<![CDATA[', ']]>', 'text'],
  ['<?', '?>', 'other'],
  ['<!', '>', 'other'],
];

/** No tag holds a `<`, so a broken one ends before the next. */
function tagAt(xml: string, start: number): Token {
  let quote = '';
  for (let at = start + 1; at < xml.length; at++) {
    const character = xml[at];
    if (character === '<') return { kind: 'other', end: at };
    if (quote) quote = character === quote ? '' : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === '>')
      return { kind: xml[start + 1] === '/' ? 'end' : xml[at - 1] === '/' ? 'empty' : 'start', end: at + 1 };
  }
  return { kind: 'other', end: xml.length };
}

function tokenAt(xml: string, start: number): Token {
  const upTo = (ending: string, past: number): number => {
    const at = xml.indexOf(ending, start);
    return at < 0 ? xml.length : at + past;
  };
  if (xml[start] !== '<') return { kind: 'text', end: upTo('<', 0) };
  const special = ENDINGS.find(([opening]) => xml.startsWith(opening, start));
  return special ? { kind: special[2], end: upTo(special[1], special[1].length) } : tagAt(xml, start);
}

/** Where an element ends, if it holds nothing but text. */
function endOfLeaf(xml: string, start: number): number | undefined {
  for (let at = start; at < xml.length;) {
    const { kind, end } = tokenAt(xml, at);
    if (kind !== 'text') return kind === 'end' ? end : undefined;
    at = end;
  }
  return undefined;
}

const localNameIn = (tag: string): string => /^<\/?(?:[^\s/>:]*:)?([^\s/>]*)/.exec(tag)?.[1] ?? '';

export function xmlRows(xml: string): Row[] {
  const rows: Row[] = [];
  const open: number[] = [];
  let [line, counted] = [1, 0];
  function add(offset: number, end: number): Row {
    for (; counted < offset; counted++)
      if (xml[counted] === '\n' || (xml[counted] === '\r' && xml[counted + 1] !== '\n')) line++;
    const row: Row = { text: xml.slice(offset, end).trimEnd(), depth: open.length, offset, line };
    rows.push(row);
    return row;
  }

  for (let at = 0; at < xml.length && rows.length < MAX_ROWS;) {
    const { kind, end } = tokenAt(xml, at);
    const leafEnd = kind === 'start' ? endOfLeaf(xml, end) : undefined;
    if (kind === 'start' || kind === 'empty') {
      const row = add(at, leafEnd ?? end);
      Object.assign(row, { name: localNameIn(row.text), last: rows.length - 1, parent: open.at(-1) });
      if (kind === 'start' && !leafEnd) open.push(rows.length - 1);
    } else if (kind === 'end') {
      const opener = rows[open.pop() ?? -1];
      if (opener) opener.last = rows.length;
      add(at, end);
    } else {
      const start = xml.slice(at, end).search(/\S/);
      if (start >= 0) add(at + start, end);
    }
    at = leafEnd ?? end;
  }
  for (const index of open) Object.assign(rows[index] ?? {}, { last: rows.length - 1 });
  return rows;
}

/** One row for each line of a text, or each segment of an HL7 message. A line of more than `width` takes several. */
export function textRows(text: string, width = Infinity): Row[] {
  const rows: Row[] = [];
  const breaks = /\r\n|[\r\n]|$/g;
  const { length } = text.trimEnd();
  for (let [offset, line] = [0, 1]; offset < length && rows.length < MAX_ROWS; line++) {
    const end = breaks.exec(text)?.index ?? length;
    do {
      // A row must not end between the two halves of a character.
      const cut = Math.min(end, offset + width + ((text.codePointAt(offset + width - 1) ?? 0) > 0xffff ? 1 : 0));
      rows.push({ text: text.slice(offset, cut), depth: 0, offset, line });
      offset = cut;
    } while (offset < end);
    offset = breaks.lastIndex;
  }
  return rows;
}
