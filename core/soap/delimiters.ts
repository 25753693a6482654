// The lines that cut a multipart body into parts: RFC 2046, 5.1.1.
import { Buffer } from 'node:buffer';
import { open } from 'node:fs/promises';
import { type Content, type FileSlice, isFileSlice } from '../base/content.ts';
import { FormatError } from '../base/errors.ts';
import { limitOf, limits } from '../base/limits.ts';

export interface Delimiter {
  /** Where the part before it ends. */
  start: number;
  /** Where the part after it begins. */
  end: number;
  isLast: boolean;
}

export const WINDOW_BYTES = 1 << 20;
/** A receiver must take any padding after a boundary. This is as much as a line of MIME can hold. */
const MAX_PADDING_BYTES = 998;
const [TAB, LF, CR, SPACE, HYPHEN] = [9, 10, 13, 32, 45];
/** .NET's writers put a byte-order mark before whatever they write. */
const MARK = Buffer.from('\ufeff');

const isSpace = (byte: number | undefined): boolean =>
  byte === undefined || byte === SPACE || (byte >= TAB && byte <= CR);

class Search {
  readonly found: Delimiter[] = [];
  readonly marker: Buffer;
  isDone = false;
  /** Captures saved with bare line feeds are read too, and in those a CR before a delimiter belongs to the part. */
  #usesCrLf = false;

  constructor(boundary: string) {
    this.marker = Buffer.from(`\n--${boundary}`, 'latin1');
  }

  /** `lineFeed` is the place in `window` of the one before the boundary, and `base` that of the window in the body. */
  #judge(window: Buffer, lineFeed: number, base: number): void {
    const after = lineFeed + this.marker.length;
    const isLast = window[after] === HYPHEN && window[after + 1] === HYPHEN && isSpace(window[after + 2]);
    let end = after;
    if (!isLast) {
      while (end - after < MAX_PADDING_BYTES && (window[end] === SPACE || window[end] === TAB)) end++;
      const hasCr = window[end] === CR;
      if (window[hasCr ? ++end : end] !== LF) return;
      this.#usesCrLf ||= hasCr;
    }
    const start = lineFeed - (this.#usesCrLf && lineFeed > 0 && window[lineFeed - 1] === CR ? 1 : 0);
    const { mimeParts } = limits();
    if (this.found.length > mimeParts)
      throw new FormatError(`it has more than ${mimeParts} MIME parts; ${limitOf('mimeParts')}`);
    this.found.push({ start: base + start, end: base + end + 1, isLast });
    this.isDone = isLast;
  }

  /** Takes the delimiters whose line feed is between `from` and `to`. The window must reach a line beyond both. */
  run(window: Buffer, base: number, from: number, to: number): void {
    const { marker } = this;
    if (base === 0) {
      const first = window[0] === MARK[0] && MARK.equals(window.subarray(0, MARK.length)) ? MARK.length : 0;
      if (marker.compare(window, first, Math.min(window.length, first + marker.length - 1), 1) === 0)
        this.#judge(window, first - 1, 0);
    }
    for (let at = from; !this.isDone; at++) {
      at = window.indexOf(marker, at);
      if (at < 0 || at >= to) return;
      this.#judge(window, at, base);
    }
  }
}

/** One buffer serves the whole file. Its windows overlap, so that each delimiter is whole in one of them. */
async function searchFile({ path, start, length }: FileSlice, search: Search): Promise<void> {
  const buffer = Buffer.allocUnsafe(Math.min(length, 1 + WINDOW_BYTES + search.marker.length + MAX_PADDING_BYTES + 2));
  const file = await open(path, 'r');
  try {
    for (let at = 0; at < length && !search.isDone; at += WINDOW_BYTES) {
      const base = Math.max(0, at - 1);
      const wanted = Math.min(buffer.length, length - base);
      for (let filled = 0; filled < wanted;) {
        const { bytesRead } = await file.read(buffer, filled, wanted - filled, start + base + filled);
        if (bytesRead === 0) throw new Error(`${path} is shorter than ${start + length} bytes.`);
        filled += bytesRead;
      }
      search.run(buffer.subarray(0, wanted), base, at - base, at - base + WINDOW_BYTES);
    }
  } finally {
    await file.close();
  }
}

/** Up to the closing one. What only looks like a delimiter takes no memory, however often it occurs. */
export async function findDelimiters(body: Content, boundary: string): Promise<Delimiter[]> {
  const search = new Search(boundary);
  if (isFileSlice(body)) await searchFile(body, search);
  else search.run(body, 0, 0, body.length);
  return search.found;
}
