// Where the drawing puts things: SubmissionSets on the left, beside their first members on the right.
import type { Inspection, Named } from '../../../core/inspect/inspection.ts';

export interface Node extends Named {
  column: 0 | 1;
  row: number;
  /** Its version and status, where they are worth saying. */
  note: string;
  isDeprecated: boolean;
  /** Shown in full on this page. */
  isHere: boolean;
}

export interface Edge {
  from: Node;
  to: Node;
  label: string;
  kind: 'member' | 'reference' | 'relationship' | 'version';
  /** Of an edge within the right column: which of the lanes beside it it runs in. */
  lane?: number;
}

export interface Drawing {
  nodes: Node[];
  edges: Edge[];
  rows: number;
  lanes: number;
}

const MAX_LANES = 8;

function nodesOf({ objects, neighbours }: Inspection): Map<string, Node> {
  const nodeOf = (named: Named): Node => ({
    ...named,
    column: named.kind === 'submissionSet' ? 0 : 1,
    row: -1,
    note: '',
    isDeprecated: false,
    isHere: false,
  });
  const lids = new Set(objects.map(({ attributes }) => attributes.logicalId));
  const here = objects.map(({ attributes: { status, logicalId, uniqueId }, version, ...named }): Node => {
    const isDeprecated = status === 'Deprecated';
    const note = [version && (logicalId || lids.has(named.id)) && `version ${version}`, isDeprecated && status]
      .filter(Boolean)
      .join(', ');
    return { ...nodeOf(named), title: named.title || uniqueId, note, isDeprecated, isHere: true };
  });
  const others = neighbours.filter(({ kind }) => kind !== 'association').map(nodeOf);
  return new Map([...others, ...here].map((node) => [node.id, node]));
}

function edgesOf({ objects, associations }: Inspection, nodes: Map<string, Node>): Edge[] {
  const edges: Edge[] = [];
  const join = (source: string, target: string, label: string, kind: Edge['kind']): void => {
    const [from, to] = [nodes.get(source), nodes.get(target)];
    if (from && to && from !== to) edges.push({ from, to, label, kind });
  };
  for (const { source, target, type, SubmissionSetStatus: status } of associations.map(({ attributes }) => attributes))
    join(
      source,
      target,
      type.replace(/.*:/, ''),
      type !== 'HasMember' ? 'relationship' : status === 'Reference' ? 'reference' : 'member',
    );
  const latest = new Map<string, string>();
  for (const {
    id,
    attributes: { logicalId },
  } of objects.toSorted((a, b) => Number(a.version) - Number(b.version))) {
    if (!logicalId) continue;
    join(id, latest.get(logicalId) ?? logicalId, 'updates', 'version');
    latest.set(logicalId, id);
  }
  return edges;
}

/** Returns the number of rows. */
function assignRows(nodes: Node[], edges: Edge[]): number {
  let next = 0;
  const membersOf = (set: Node): Node[] =>
    edges.flatMap(({ from, to, kind }) => (from === set && kind === 'member' ? to : []));
  const sets = nodes.filter(({ column }) => column === 0);
  const owned = new Set(sets.flatMap(membersOf));
  for (const node of nodes) if (node.column === 1 && !owned.has(node)) node.row = next++;
  for (const set of sets) {
    set.row = next;
    for (const member of membersOf(set)) if (member.column === 1 && member.row < 0) member.row = next++;
    next = Math.max(next, set.row + 1);
  }
  return next;
}

/** Returns the number of lanes. Short edges take the inner ones, and the members of one Folder share theirs. */
function assignLanes(edges: Edge[]): number {
  const spanOf = ({ from, to }: Edge): [number, number] => [Math.min(from.row, to.row), Math.max(from.row, to.row)];
  const lengthOf = ({ from, to }: Edge): number => Math.abs(from.row - to.row);
  const clash = (a: Edge, b: Edge): boolean =>
    !(a.from === b.from && a.label === b.label) && spanOf(a)[0] < spanOf(b)[1] && spanOf(b)[0] < spanOf(a)[1];
  const lanes: Edge[][] = [];
  const inner = edges.filter(({ from, to }) => from.column === 1 && to.column === 1);
  for (const edge of inner.sort((a, b) => lengthOf(a) - lengthOf(b))) {
    const free = lanes.findIndex((lane) => !lane.some((other) => clash(edge, other)));
    edge.lane = free >= 0 ? free : Math.min(lanes.length, MAX_LANES - 1);
    (lanes[edge.lane] ??= []).push(edge);
  }
  return lanes.length;
}

export function layOutDrawing(inspection: Inspection): Drawing {
  const byId = nodesOf(inspection);
  const [nodes, edges] = [[...byId.values()], edgesOf(inspection, byId)];
  const rows = assignRows(nodes, edges);
  return { nodes: nodes.sort((a, b) => a.row - b.row || a.column - b.column), edges, rows, lanes: assignLanes(edges) };
}
