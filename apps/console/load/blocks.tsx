// A report's blocks in the console's look.
import { asCell, type Block } from '../../reports/document.ts';
import type { Html } from '../page.ts';
import { notice } from '../parts.ts';
import { ChartFigure } from './chart.tsx';

type BlockOf<Kind extends Block['kind']> = Extract<Block, { kind: Kind }>;

const verdictView = ({ passed, label, reasons, summary }: BlockOf<'verdict'>): Html => (
  <div class={`notice verdict ${passed ? 'good' : 'bad'}`}>
    <h2>{label}</h2>
    {reasons.length > 0 && (
      <ul>
        {reasons.map((reason) => (
          <li>{reason}</li>
        ))}
      </ul>
    )}
    <p>{summary}</p>
  </div>
);

const tilesView = ({ tiles }: BlockOf<'tiles'>): Html => (
  <dl class="tiles">
    {tiles.map(({ label, text, tone }) => (
      <div>
        <dt>{label}</dt>
        <dd class={tone}>{text}</dd>
      </div>
    ))}
  </dl>
);

function tableView({ header, rows, textColumns }: BlockOf<'table'>): Html {
  const kindOf = (column: number): string => (column < textColumns ? 'words' : 'figure');
  return (
    <div class="sheet" tabindex={0}>
      <table>
        {header && (
          <thead>
            <tr>
              {header.map((text, column) => (
                <th scope="col" class={kindOf(column)}>
                  {text}
                </th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {rows.map((row) => (
            <tr>
              {row.map(asCell).map(({ text, tone = 'plain' }, column) => (
                <td class={`${kindOf(column)} ${tone}`}>{text}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function blockView(block: Block): Html {
  switch (block.kind) {
    case 'verdict':
      return verdictView(block);
    case 'notes':
      return <>{block.notes.map((note) => notice('warning', 'Note.', note))}</>;
    case 'tiles':
      return tilesView(block);
    case 'chart':
      return <ChartFigure chart={block.chart} caption={block.caption} />;
    case 'table':
      return tableView(block);
    case 'heading':
      return <h2>{block.text}</h2>;
    case 'subheading':
      return <h3>{block.text}</h3>;
    case 'text':
      return <p>{block.text}</p>;
    case 'code':
      return <pre>{block.text}</pre>;
  }
}

export const Blocks = ({ blocks }: { blocks: Block[] }): Html => <div class="report">{blocks.map(blockView)}</div>;
