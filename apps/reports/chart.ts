// A line chart as values. A report's files draw it as a picture, and the console as SVG.
import type { Axis } from './axes.ts';

/** A line is broken where a value is undefined. */
export type Point = [x: number, y: number | undefined];

export interface Series {
  name: string;
  colour: string;
  points: Point[];
  style?: 'area' | 'dashed' | 'dots';
}

export interface Chart {
  x: Axis;
  y: Axis;
  series: Series[];
  /** A stretch from the start to grey out. */
  shaded?: { until: number; label: string } | undefined;
}

/** Apart also for readers who confuse red and green. */
export const PALETTE = ['#0b5cad', '#d97706', '#7c3aed', '#0f9488', '#be185d', '#64748b'] as const;

export const FAILURE_COLOUR = '#d92d20';

/** The stretches of a line between its breaks. */
export function stretchesOf(points: Point[]): [x: number, y: number][][] {
  const stretches: [number, number][][] = [[]];
  for (const [x, y] of points) {
    if (y === undefined) stretches.push([]);
    else stretches.at(-1)?.push([x, y]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}
