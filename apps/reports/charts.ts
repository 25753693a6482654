// The charts of a load test.
import type { Second } from '../../core/load/figures.ts';
import type { Distribution, Report, SearchStep } from '../../core/load/report/model.ts';
import { durationOf } from '../../core/load/schedule.ts';
import { latencyAxis, linearAxis, ninesOf, percentileAxis, timeAxis } from './axes.ts';
import { type Chart, FAILURE_COLOUR, PALETTE, type Point, type Series } from './chart.ts';
import { type Block, COLOURS } from './document.ts';

/** The seconds that a chart over time shows. */
export interface Course {
  rows: Second[];
  warmUpMs: number;
  /** The length of the axis, where more rows are to come. */
  seconds?: number;
}

/** More would not be seen. */
const MAX_POINTS = 600;

const valuesOf = (series: Series[]): number[] =>
  series.flatMap(({ points }) => points.flatMap(([, value]) => value ?? []));
const highestOf = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), 0);
const meanOf = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

/** The timeline without the scrap of a second in which the last few replies came, which would look like a collapse. */
function wholeSeconds({ timeline, method, latencyMs }: Report): Second[] {
  const planned = Math.floor((method.pace.warmUpMs + durationOf(method.pace)) / 1000);
  const [before, last] = [timeline.at(-2), timeline.at(-1)];
  if (!before || !last || timeline.length !== planned + 1) return timeline;
  const isUneventful = last.failed + last.dropped === 0 && (last.latencyMs?.max ?? 0) < latencyMs.max;
  return isUneventful && last.succeeded < before.succeeded / 4 ? timeline.slice(0, -1) : timeline;
}

export const courseOf = (report: Report): Course => ({
  rows: wholeSeconds(report),
  warmUpMs: report.method.pace.warmUpMs,
});

const startOf = (rows: Second[]): number => rows[0]?.second ?? 0;

/** In a long run, a point stands for several seconds. */
function pointsOf(
  rows: Second[],
  value: (row: Second) => number | undefined,
  merge: (values: number[]) => number,
): Point[] {
  const size = Math.ceil(rows.length / MAX_POINTS);
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, index) => {
    const group = rows.slice(index * size, (index + 1) * size);
    const values = group.flatMap((row) => value(row) ?? []);
    return [startOf(rows) + index * size + group.length / 2, values.length > 0 ? merge(values) : undefined];
  });
}

function overTime({ rows, warmUpMs, seconds }: Course, y: Chart['y'], series: Series[], caption: string): Block {
  const shaded = warmUpMs > startOf(rows) * 1000 ? { until: warmUpMs / 1000, label: 'warm-up' } : undefined;
  const chart = { x: timeAxis(Math.max(rows.length, seconds ?? 1), startOf(rows)), y, series, shaded };
  return { kind: 'chart', caption: shaded ? `${caption} The warm-up is grey.` : caption, chart };
}

export function throughputChart(course: Course): Block {
  const { rows } = course;
  const line = (name: string, key: 'planned' | 'succeeded' | 'failed' | 'dropped', colour: string): Series[] =>
    key === 'succeeded' || rows.some((row) => row[key])
      ? [{ name, colour, points: pointsOf(rows, (row) => row[key], meanOf) }]
      : [];
  const series: Series[] = [
    ...line('Succeeded', 'succeeded', PALETTE[0]).map((one) => ({ ...one, style: 'area' as const })),
    ...line('Failed', 'failed', FAILURE_COLOUR),
    ...line('Dropped', 'dropped', PALETTE[1]),
    ...line('Scheduled', 'planned', COLOURS.text).map((one) => ({ ...one, style: 'dashed' as const })),
  ];
  const y = linearAxis('Requests a second', highestOf(valuesOf(series)));
  return overTime(course, y, series, 'Requests by the second in which they ended.');
}

export function latencyChart(course: Course): Block {
  const { rows } = course;
  const series = (['p50', 'p90', 'p99', 'max'] as const).map((name, index): Series => {
    const points = pointsOf(rows, ({ latencyMs }) => latencyMs?.[name], highestOf);
    return name === 'max'
      ? { name: 'Slowest', colour: PALETTE[5], points, style: 'dashed' }
      : { name, colour: PALETTE[index] ?? '', points };
  });
  const merged = rows.length > MAX_POINTS ? ' Each point shows the worst of several seconds.' : '';
  const caption = `Latency of the requests that ended in each second. A gap is a second with no reply.${merged}`;
  return overTime(course, latencyAxis(valuesOf(series)), series, caption);
}

export function percentileChart(curves: [name: string, distribution: Distribution][], caption: string): Block {
  const series = curves.map(([name, { percentiles }], index): Series => ({
    name,
    colour: PALETTE[index % PALETTE.length] ?? '',
    points: percentiles.map(([percentile, ms]) => [ninesOf(percentile), ms]),
  }));
  const nines = highestOf(series.map(({ points }) => points.at(-1)?.[0] ?? 0));
  return {
    kind: 'chart',
    caption,
    chart: { x: percentileAxis(nines), y: latencyAxis(valuesOf(series)), series },
  };
}

export function searchChart(steps: SearchStep[]): Block {
  const answered = steps.filter(({ latencyMs }) => latencyMs.max > 0).sort((a, b) => a.rate - b.rate);
  const p99 = (some: SearchStep[]): Point[] => some.map(({ rate, latencyMs }) => [rate, latencyMs.p99]);
  const series: Series[] = [
    {
      name: 'p50',
      colour: PALETTE[5],
      style: 'dashed',
      points: answered.map(({ rate, latencyMs }) => [rate, latencyMs.p50]),
    },
    { name: 'p99', colour: PALETTE[5], points: p99(answered) },
    { name: 'Held', colour: PALETTE[0], style: 'dots', points: p99(answered.filter(({ held }) => held)) },
    { name: 'Broke', colour: FAILURE_COLOUR, style: 'dots', points: p99(answered.filter(({ held }) => !held)) },
  ];
  const x = linearAxis('Scheduled requests a second', highestOf(steps.map(({ rate }) => rate)));
  return {
    kind: 'chart',
    caption: 'Latency at each rate that was tried.',
    chart: { x, y: latencyAxis(valuesOf(series)), series },
  };
}
