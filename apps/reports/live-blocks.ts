// The figures of a run that has no report yet, as blocks.
import type { LiveFigures } from '../../core/load/progress.ts';
import { showCount, showLatency, showRate } from '../../core/load/quantities.ts';
import { type Course, latencyChart, throughputChart } from './charts.ts';
import type { Block, Cell } from './document.ts';
import { nameOf } from './method.ts';
import { badUnlessNone } from './run-document.ts';

/** The axis of a short run has its whole length from the start. That of a long one grows, and then moves on. */
const FIRST_AXIS_SECONDS = 120;

function errorBlocks({ errors }: LiveFigures): Block[] {
  const rows = errors.map(({ code, operation, message, count }) => [
    code,
    nameOf(operation),
    message,
    showCount(count),
  ]);
  if (rows.length === 0) return [];
  return [
    { kind: 'heading', text: 'Errors' },
    { kind: 'table', header: ['Code', 'Transaction', 'First message', 'Requests'], rows, textColumns: 3 },
  ];
}

export function liveBlocks(figures: LiveFigures): Block[] {
  const { recent, warmUpMs, plannedMs, counts } = figures;
  const plannedSeconds = Math.ceil(plannedMs / 1000);
  // The scrap of a second in which the last replies come would look like a collapse.
  const isScrap = recent.at(-1)?.second === plannedSeconds;
  const rows = isScrap ? recent.slice(0, -1) : recent;
  const course: Course = { rows, warmUpMs, seconds: Math.min(plannedSeconds, FIRST_AXIS_SECONDS) };
  const last = rows.at(-1);
  const latency = (ms: number | undefined): Cell => ({ text: ms === undefined ? '–' : showLatency(ms) });
  const tiles = [
    { label: 'Throughput now', text: showRate(last?.succeeded ?? 0) },
    { label: 'Median now', ...latency(last?.latencyMs?.p50) },
    { label: '99th percentile now', ...latency(last?.latencyMs?.p99) },
    { label: 'Succeeded', text: showCount(counts.succeeded) },
    { label: 'Failed', ...badUnlessNone(counts.failed) },
    { label: 'Dropped', ...badUnlessNone(counts.dropped) },
  ];
  const latencyBlocks: Block[] = rows.some(({ latencyMs }) => latencyMs)
    ? [{ kind: 'heading', text: 'Latency over time' }, latencyChart(course)]
    : [];
  return [
    { kind: 'tiles', tiles },
    ...errorBlocks(figures),
    { kind: 'heading', text: 'Throughput over time' },
    throughputChart(course),
    ...latencyBlocks,
  ];
}
