// A report as blocks. The HTML, the PDF and the console all render these, so they cannot say different things.

import type { Chart } from './chart.ts';

export type Tone = 'good' | 'bad' | 'plain';

export interface Cell {
  text: string;
  tone?: Tone;
}

export type Block =
  | { kind: 'verdict'; passed: boolean; label: string; summary: string; reasons: string[] }
  | { kind: 'notes'; notes: string[] }
  | { kind: 'tiles'; tiles: (Cell & { label: string })[] }
  | { kind: 'heading' | 'subheading' | 'text' | 'code'; text: string }
  | { kind: 'chart'; chart: Chart; caption: string }
  /** The first `textColumns` columns are set left and may wrap. The rest are figures. */
  | { kind: 'table'; header?: string[]; rows: (string | Cell)[][]; textColumns: number };

export interface ReportDocument {
  title: string;
  subtitle: string;
  footer: string;
  blocks: Block[];
}

export const COLOURS = {
  text: '#1b2430',
  muted: '#566272',
  line: '#d8dee5',
  surface: '#f5f7f9',
  accent: '#0b5cad',
  good: '#14622f',
  goodSoft: '#e0f3e6',
  warning: '#734a00',
  warningSoft: '#fdf2d5',
  bad: '#a11b1b',
  badSoft: '#fde9e7',
};

export const asCell = (cell: string | Cell): Cell => (typeof cell === 'string' ? { text: cell } : cell);
