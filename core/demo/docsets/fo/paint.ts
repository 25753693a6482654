// Draws laid-out pages with pdfkit.
import { Buffer } from 'node:buffer';
import PDFDocument from 'pdfkit';
import type { Picture, Samples } from './images.ts';
import type { Mark } from './marks.ts';
import type { Page } from './pages.ts';
import { declareWidths } from './widths.ts';

interface Point {
  x: number;
  y: number;
}

/** What pdfkit's `image` takes in place of a file, to embed it once. Its types leave this out. */
interface OpenImage {
  label: string;
  width: number;
  height: number;
  obj: unknown;
}

/** A URI action holds ASCII only. */
const asciiUri = (uri: string): string =>
  uri.replace(/[^!-~]+/gu, (text) => encodeURIComponent(text.replace(/\p{Cs}/gu, '')));

function openImage(document: PDFKit.PDFDocument, { content }: Picture, label: string): OpenImage {
  if ('jpeg' in content)
    return (document as unknown as { openImage(bytes: Buffer): OpenImage }).openImage(content.jpeg);
  const embed = ({ dictionary, data }: Samples, more = {}): unknown => {
    const reference = document.ref({ ...dictionary, ...more });
    reference.end(data);
    return reference;
  };
  return { label, width: 1, height: 1, obj: embed(content.color, content.alpha && { SMask: embed(content.alpha) }) };
}

function drawLine(document: PDFKit.PDFDocument, line: Extract<Mark, { kind: 'line' }>, { x, y }: Point): void {
  const { width, pattern } = line;
  const [across, down] = [line.toX - line.x, line.toY - line.y];
  document.save().lineWidth(pattern === 'double' ? width / 3 : width);
  if (pattern === 'dashed') document.dash(Math.max(3, width * 3), { space: Math.max(2, width * 2) });
  if (pattern === 'dotted') document.dash(Math.max(0.1, width), { space: Math.max(1.5, width * 2) });
  for (const offset of pattern === 'double' ? [-width / 3, width / 3] : [0]) {
    const [left, top] = down === 0 ? [x, y + offset] : [x + offset, y];
    document.moveTo(left, top).lineTo(left + across, top + down);
  }
  document.stroke(line.color).restore();
}

export function paint(pages: Page[], info: PDFKit.DocumentInfo): Buffer {
  const document = new PDFDocument({ autoFirstPage: false, pdfVersion: '1.4', info });
  const images = new Map<Picture, OpenImage>();
  const destinations = new Set<string>();
  const declared = new Set<string>();
  let color: string | undefined;
  const setColor = (next: string): void => {
    // pdfkit passes over a name that it does not know, and would leave the colour before it.
    if (next !== color) document.fillColor('black').fillColor((color = next));
  };

  function draw(mark: Mark, outer: Point, region: Point, isFilling: boolean): void {
    const origin = mark.kind !== 'group' || !mark.origin ? outer : mark.origin === 'page' ? { x: 0, y: 0 } : region;
    const at = { x: origin.x + mark.x, y: origin.y + mark.y };
    if (mark.kind === 'group') for (const inner of mark.marks) draw(inner, at, region, isFilling);
    // Backgrounds come first, so that none covers half of the border above it.
    else if (mark.kind === 'fill') {
      if (isFilling)
        document.save().fillColor('white').rect(at.x, at.y, mark.width, mark.height).fill(mark.color).restore();
    } else if (isFilling) return;
    else if (mark.kind === 'line') drawLine(document, mark, at);
    else if (mark.kind === 'text') {
      setColor(mark.color);
      document.font(mark.face.source as string).fontSize(mark.size * mark.face.scale);
      if (typeof mark.face.source === 'string' && !declared.has(mark.face.source)) {
        declared.add(mark.face.source);
        declareWidths(document, mark.face);
      }
      document.text(mark.text, at.x, at.y, {
        lineBreak: false,
        baseline: 'alphabetic',
        characterSpacing: mark.letterSpacing,
      });
    } else if (mark.kind === 'image') {
      const image = images.get(mark.picture) ?? openImage(document, mark.picture, `P${images.size}`);
      images.set(mark.picture, image);
      document.image(image as unknown as Buffer, at.x, at.y, { width: mark.width, height: mark.height });
    } else if (mark.kind === 'link') {
      if (mark.link.isInternal) document.goTo(at.x, at.y, mark.width, mark.height, mark.link.to);
      else document.link(at.x, at.y, mark.width, mark.height, asciiUri(mark.link.to));
    } else if (typeof mark.key === 'string' && !destinations.has(mark.key)) {
      destinations.add(mark.key);
      document.addNamedDestination(mark.key, 'XYZ', at.x, at.y, 0);
    }
  }

  for (const { width, height, regions } of pages) {
    document.addPage({ size: [width, height], margin: 0 });
    color = undefined;
    for (const isFilling of [true, false])
      for (const region of regions) draw(region, { x: 0, y: 0 }, region, isFilling);
  }
  document.end();
  // Nothing above waits for anything, so the whole file is in the stream's buffer.
  const chunks: Buffer[] = [];
  for (let chunk: unknown; (chunk = document.read());) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}
