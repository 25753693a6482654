// A report as a PDF.
import type { Buffer } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { pictureOf } from './chart-picture.ts';
import { type Block, COLOURS, type ReportDocument } from './document.ts';
import { BOTTOM, LEFT, Sheet, type TextStyle, WIDTH } from './pdf-sheet.ts';
import { layOutTable } from './pdf-table.ts';

interface Layout {
  /** What must fit on the page for the block to start there. */
  firstHeight: number;
  draw(): void;
}

const BODY: TextStyle = { size: 9.5 };
const SMALL: TextStyle = { size: 8, colour: COLOURS.muted };
const CODE: TextStyle = { size: 7, font: 'mono' };
const HEADINGS = { heading: { size: 13, before: 12, after: 6 }, subheading: { size: 10, before: 4, after: 3 } };
const [PAD, GAP, EDGE] = [10, 4, 3.5];
const TILE_HEIGHT = 42;
const MAX_CODE_LINES = 40;

/** Paragraphs on a tinted ground. One that does not fit goes on, with its ground, on the next page. */
function panel(sheet: Sheet, parts: [text: string, style: TextStyle][], ground: string, edge: string): Layout {
  const width = WIDTH - 2 * PAD - EDGE;
  const heights = parts.map(([text, style]) => sheet.heightOf(text, style, width) + GAP);
  const strip = (height: number): void => {
    // Strips overlap, or a hairline would show between them.
    sheet.fill(ground, LEFT, sheet.y, WIDTH, height + 0.5);
    sheet.fill(edge, LEFT, sheet.y, EDGE, height + 0.5);
    sheet.y += height;
  };
  return {
    firstHeight: (heights[0] ?? 0) + 2 * PAD,
    draw() {
      if (parts.length === 0) return;
      strip(PAD - 2);
      parts.forEach(([text, style], index) => {
        const height = heights[index] ?? 0;
        sheet.makeRoom(height);
        strip(height);
        sheet.write(text, style, LEFT + EDGE + PAD, sheet.y - height + 0.5, width);
      });
      strip(PAD - GAP - 2);
      sheet.y += 10;
    },
  };
}

function tiles(sheet: Sheet, { tiles: all }: Extract<Block, { kind: 'tiles' }>): Layout {
  const width = (WIDTH - (all.length - 1) * GAP) / all.length;
  return {
    firstHeight: TILE_HEIGHT,
    draw() {
      all.forEach(({ label, text, tone }, index) => {
        const x = LEFT + index * (width + GAP);
        const style = { size: 13, font: 'bold', colour: tone === 'bad' ? COLOURS.bad : COLOURS.text } as const;
        const size = Math.min(style.size, (style.size * (width - 13)) / sheet.widthOf(text, style));
        sheet.fill(COLOURS.surface, x, sheet.y, width, TILE_HEIGHT);
        sheet.write(label, { ...SMALL, size: 7.5 }, x + 6, sheet.y + 7, width - 8);
        sheet.write(text, { ...style, size }, x + 6, sheet.y + 19, width - 8);
      });
      sheet.y += TILE_HEIGHT + 10;
    },
  };
}

function chart(sheet: Sheet, { chart, caption }: Extract<Block, { kind: 'chart' }>): Layout {
  const picture = pictureOf(chart);
  const height = (WIDTH * picture.height) / picture.width;
  return {
    firstHeight: height + sheet.heightOf(caption, SMALL) + GAP,
    draw() {
      sheet.pdf.image(picture.png, LEFT, sheet.y, { width: WIDTH });
      sheet.y += height + GAP;
      sheet.paragraph(caption, SMALL, 8);
    },
  };
}

function layOut(sheet: Sheet, block: Block): Layout {
  switch (block.kind) {
    case 'verdict': {
      const [ground, colour] = block.passed ? [COLOURS.goodSoft, COLOURS.good] : [COLOURS.badSoft, COLOURS.bad];
      const reasons = block.reasons.map((reason): [string, TextStyle] => [reason, { ...BODY, font: 'bold' }]);
      return panel(
        sheet,
        [[block.label, { size: 15, font: 'bold', colour }], ...reasons, [block.summary, BODY]],
        ground,
        colour,
      );
    }
    case 'notes':
      return panel(
        sheet,
        block.notes.map((note) => [note, { size: 9 }]),
        COLOURS.warningSoft,
        '#d9a520',
      );
    case 'code': {
      const lines = block.text.replaceAll('\t', '  ').split('\n');
      const text = [...lines.slice(0, MAX_CODE_LINES), ...(lines.length > MAX_CODE_LINES ? ['…'] : [])].join('\n');
      return panel(sheet, [[text, CODE]], COLOURS.surface, COLOURS.line);
    }
    case 'tiles':
      return tiles(sheet, block);
    case 'chart':
      return chart(sheet, block);
    case 'table':
      return layOutTable(sheet, block);
    case 'text':
      return { firstHeight: sheet.heightOf(block.text, BODY), draw: () => sheet.paragraph(block.text, BODY, 6) };
    case 'heading':
    case 'subheading': {
      const { size, before, after } = HEADINGS[block.kind];
      const style = { size, font: 'bold' } as const;
      const draw = (): void => {
        sheet.y += before;
        if (block.kind === 'heading') sheet.pdf.outline.addItem(block.text);
        sheet.paragraph(block.text, style, after);
      };
      return { firstHeight: before + sheet.heightOf(block.text, style) + after, draw };
    }
  }
}

export function toPdf({ title, subtitle, footer, blocks }: ReportDocument): Promise<Buffer> {
  const sheet = new Sheet(title, footer);
  sheet.paragraph(title, { size: 19, font: 'bold' }, 3);
  sheet.paragraph(subtitle, { ...BODY, colour: COLOURS.muted }, 12);
  const layouts = blocks.map((block) => layOut(sheet, block));
  layouts.forEach((layout, index) => {
    // A heading stays with what it heads, also across a sentence that leads into it.
    const followers = !blocks[index]?.kind.endsWith('heading') ? 0 : blocks[index + 1]?.kind === 'text' ? 2 : 1;
    sheet.makeRoom(
      layouts.slice(index, index + 1 + followers).reduce((sum, { firstHeight }) => sum + firstHeight + 6, 0),
    );
    layout.draw();
  });
  const { count } = sheet.pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    sheet.pdf.switchToPage(page);
    sheet.write(footer, SMALL, LEFT, BOTTOM + 20, WIDTH);
    sheet.write(`Page ${page + 1} of ${count}`, { ...SMALL, align: 'right' }, LEFT, BOTTOM + 20, WIDTH);
  }
  sheet.pdf.end();
  return buffer(sheet.pdf);
}
