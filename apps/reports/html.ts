// A report as one HTML file, with no script and nothing that loads from elsewhere.
import { html, raw } from 'hono/html';
import { pictureOf } from './chart-picture.ts';
import { asCell, type Block, COLOURS, type ReportDocument } from './document.ts';

type Html = ReturnType<typeof html>;

const STYLE = /* css */ `
* { box-sizing: border-box; }
body { max-width: 58rem; margin: 0 auto; padding: 2.5rem clamp(1rem, 4vw, 2rem); color: ${COLOURS.text}; background: #fff;
  font: 0.95rem/1.55 system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.25; }
h2 { margin: 2.5rem 0 0.75rem; font-size: 1.25rem; break-after: avoid; }
h3 { margin: 1.5rem 0 0; font-size: 1rem; break-after: avoid; }
p { margin: 0.6rem 0; }
header p, figcaption, footer, dt, th { color: ${COLOURS.muted}; }
footer { margin-top: 3rem; padding-top: 0.75rem; border-top: 1px solid ${COLOURS.line}; font-size: 0.85rem; }
.verdict, .notes { margin: 1.25rem 0; padding: 0.9rem 1.25rem; border-left: 5px solid; border-radius: 0.25rem; }
.verdict.good { border-color: ${COLOURS.good}; background: ${COLOURS.goodSoft}; }
.verdict.bad { border-color: ${COLOURS.bad}; background: ${COLOURS.badSoft}; }
.verdict h2 { margin: 0; font-size: 1.4rem; }
.verdict ul { margin: 0.5rem 0; padding-left: 1.2rem; font-weight: 600; }
.notes { padding-block: 0.3rem; border-color: #d9a520; background: ${COLOURS.warningSoft}; }
.good > h2, td.good { color: ${COLOURS.good}; font-weight: 650; }
.bad > h2, td.bad, dd.bad { color: ${COLOURS.bad}; font-weight: 650; }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.2rem, 1fr)); gap: 0.6rem; margin: 1.25rem 0; }
dl div { padding: 0.6rem 0.8rem; border-radius: 0.25rem; background: ${COLOURS.surface}; }
dt { font-size: 0.78rem; white-space: nowrap; }
dd { margin: 0; font-size: 1.4rem; font-weight: 650; white-space: nowrap; }
.table { margin: 1rem 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.4rem 0.6rem; border-bottom: 1px solid ${COLOURS.line}; text-align: left; vertical-align: top; }
th { background: ${COLOURS.surface}; font-weight: 600; }
.figure { text-align: right; white-space: nowrap; }
figure { margin: 0.5rem 0 1rem; break-inside: avoid; }
figcaption { font-size: 0.85rem; }
img { width: 100%; height: auto; }
pre { padding: 0.7rem 0.9rem; border-radius: 0.25rem; background: ${COLOURS.surface}; white-space: pre-wrap; overflow-wrap: anywhere;
  font: 0.78rem/1.5 ui-monospace, Menlo, Consolas, monospace; }
`;

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

function tableHtml({ header, rows, textColumns }: Extract<Block, { kind: 'table' }>): Html {
  const kind = (column: number): string => (column < textColumns ? 'text' : 'figure');
  const head =
    header &&
    html`<tr>
      ${header.map((text, column) => html`<th class="${kind(column)}">${text}</th>`)}
    </tr>`;
  const body = rows.map(
    (row) =>
      html`<tr>
        ${row.map(asCell).map(({ text, tone }, column) => html`<td class="${kind(column)} ${tone}">${text}</td>`)}
      </tr>`,
  );
  return html`<div class="table">
    <table>
      ${head}${body}
    </table>
  </div>`;
}

function blockHtml(block: Block): Html | '' {
  switch (block.kind) {
    case 'verdict': {
      const reasons =
        block.reasons.length > 0
          ? html`<ul>
              ${block.reasons.map((reason) => html`<li>${reason}</li>`)}
            </ul>`
          : '';
      return html`<section class="verdict ${block.passed ? 'good' : 'bad'}">
        <h2>${block.label}</h2>
        ${reasons}
        <p>${block.summary}</p>
      </section>`;
    }
    case 'notes':
      return block.notes.length > 0
        ? html`<aside class="notes">${block.notes.map((note) => html`<p>${note}</p>`)}</aside>`
        : '';
    case 'tiles':
      return html`<dl>
        ${block.tiles.map(
          ({ label, text, tone }) =>
            html`<div>
              <dt>${label}</dt>
              <dd class="${tone}">${text}</dd>
            </div>`,
        )}
      </dl>`;
    case 'chart': {
      const { png, width, height } = pictureOf(block.chart);
      const image = html`<img
        width="${width}"
        height="${height}"
        alt="A chart. ${block.caption}"
        src="data:image/png;base64,${png.toString('base64')}"
      />`;
      return html`<figure>
        ${image}
        <figcaption>${block.caption}</figcaption>
      </figure>`;
    }
    case 'table':
      return tableHtml(block);
    case 'heading':
      return html`<h2>${block.text}</h2>`;
    case 'subheading':
      return html`<h3>${block.text}</h3>`;
    case 'text':
      return html`<p>${block.text}</p>`;
    case 'code':
      return html`<pre>${block.text}</pre>`;
  }
}

export async function toHtml({ title, subtitle, footer, blocks }: ReportDocument): Promise<string> {
  const page = await html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <title>${title}</title>
        ${raw(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <header>
          <h1>${title}</h1>
          <p>${subtitle}</p>
        </header>
        <main>${blocks.map(blockHtml)}</main>
        <footer>${footer}</footer>
      </body>
    </html>`;
  return page.toString();
}
