import type { Inspection, Named } from '../../../core/inspect/inspection.ts';
import type { Html } from '../page.ts';
import { type Edge, layOutDrawing, type Node } from './layout.ts';

const BOX = { height: 48, widths: [200, 340], gap: 90 };
const ROW_HEIGHT = 66;
const LANE_WIDTH = 92;
const MARGIN = 4;
const PIXELS_A_CHARACTER = 8.3;

const clipped = (text: string, pixels: number): string => {
  const [characters, room] = [[...text.slice(0, 200)], Math.floor(pixels / PIXELS_A_CHARACTER)];
  return characters.length > room ? `${characters.slice(0, room - 1).join('')}…` : text;
};

export function Diagram({
  inspection,
  linkTo,
}: {
  inspection: Inspection;
  linkTo: (named: Named) => string | undefined;
}): Html {
  const { nodes, edges, rows, lanes } = layOutDrawing(inspection);
  if (edges.length === 0) return <></>;
  const [setWidth = 0, memberWidth = 0] = BOX.widths;
  const rightColumn = MARGIN + (nodes.some(({ column }) => column === 0) ? setWidth + BOX.gap : 0);
  const left = ({ column }: Node): number => (column === 0 ? MARGIN : rightColumn);
  const width = ({ column }: Node): number => (column === 0 ? setWidth : memberWidth);
  const top = ({ row }: Node): number => MARGIN + row * ROW_HEIGHT;
  const middle = (node: Node): number => top(node) + BOX.height / 2;

  /** The path, and where its label stands. */
  function routeOf({ from, to, lane }: Edge): [path: string, x: number, y: number] {
    const [start, end] = [middle(from), middle(to)];
    if (lane === undefined) {
      const side = (node: Node): number => left(node) + (node.column === 0 ? setWidth : 0);
      const bend = rightColumn - BOX.gap / 2;
      return [
        `M${side(from)} ${start}C${bend} ${start} ${bend} ${end} ${side(to)} ${end}`,
        bend,
        (start + end) / 2 - 8,
      ];
    }
    const [side, way] = [rightColumn + memberWidth, Math.sign(end - start)];
    const x = side + (lane + 0.6) * LANE_WIDTH;
    // An arrow that leaves a box never lies on one that arrives.
    const [y1, y2] = [start + way * 5, end - way * 15];
    return [
      `M${side} ${y1}H${x - 8}q8 0 8 ${way * 8}V${y2 - way * 8}q0 ${way * 8} -8 ${way * 8}H${side}`,
      x,
      end - way * 38 + 4,
    ];
  }

  const boxOf = (node: Node): Html => {
    const [x, y] = [left(node), top(node)];
    const box = (
      <g class={`node ${node.kind ?? ''}${node.isHere ? '' : ' elsewhere'}${node.isDeprecated ? ' deprecated' : ''}`}>
        <rect x={x} y={y} width={width(node)} height={BOX.height} rx="8" />
        <text x={x + 12} y={y + 20} class="name">
          {node.name}
        </text>
        {node.note && (
          <text x={x + width(node) - 12} y={y + 20} text-anchor="end" class="note">
            {node.note}
          </text>
        )}
        <text x={x + 12} y={y + 38}>
          {clipped(node.title || node.id.replace('urn:uuid:', ''), width(node) - 24)}
        </text>
      </g>
    );
    const href = linkTo(node);
    return href ? <a href={href}>{box}</a> : box;
  };

  const routes = edges.map((edge) => ({ edge, route: routeOf(edge) }));
  return (
    <figure class="drawing">
      <div tabindex={0}>
        <svg
          width={rightColumn + memberWidth + (lanes ? lanes + 0.2 : 0) * LANE_WIDTH + MARGIN}
          height={(rows - 1) * ROW_HEIGHT + BOX.height + 2 * MARGIN}
          role="group"
          aria-label="The objects and their associations"
        >
          <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
            <path d="M0 0L8 4L0 8z" />
          </marker>
          {routes.map(({ edge, route: [path] }) => (
            <path class={`edge ${edge.kind}`} d={path} marker-end="url(#arrow)" />
          ))}
          {routes.map(
            ({ edge, route: [, x, y] }) =>
              (edge.lane !== undefined || edge.kind === 'relationship') && (
                <text class={`label ${edge.kind}`} x={x} y={y} text-anchor="middle">
                  {clipped(edge.label, 2 * LANE_WIDTH)}
                </text>
              ),
          )}
          {nodes.map(boxOf)}
        </svg>
      </div>
      <figcaption>
        An arrow leads from an association's source to its target. From a SubmissionSet it is HasMember, dashed for a
        member by reference.
      </figcaption>
    </figure>
  );
}
