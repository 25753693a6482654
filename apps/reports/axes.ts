// Scales with ticks at round values.
import { showNumber } from '../../core/load/quantities.ts';

export interface Axis {
  title: string;
  ticks: { value: number; label: string }[];
  /** From 0 at its start to 1 at its end. */
  place(value: number): number;
}

const TICKS = 5;
const TIME_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400];

function evenTicks(end: number, step: number, label: (value: number) => string): Axis['ticks'] {
  return Array.from({ length: Math.floor(end / step + 1e-9) + 1 }, (_, index) => ({
    value: index * step,
    label: label(index * step),
  }));
}

/** From 0, with a little room above the highest value. */
export function linearAxis(title: string, highest: number, label: (value: number) => string = showNumber): Axis {
  const top = (highest || 1) * 1.05;
  const magnitude = 10 ** Math.floor(Math.log10(top / TICKS));
  const step = magnitude * ([1, 2, 2.5, 5].find((factor) => factor * magnitude * TICKS >= top) ?? 10);
  const end = Math.ceil(top / step) * step;
  return { title, ticks: evenTicks(end, step, label), place: (value) => value / end };
}

/** So many `seconds`, which begin at the second `start`. */
export function timeAxis(seconds: number, start = 0): Axis {
  const step = TIME_STEPS_S.find((candidate) => candidate * 2 * TICKS >= seconds) ?? 86_400;
  const [unit, size] = step >= 3600 ? ['Hours', 3600] : step >= 60 ? ['Minutes', 60] : ['Seconds', 1];
  const first = Math.ceil(start / step) * step;
  const ticks = evenTicks(start + seconds - first, step, (value) => showNumber((first + value) / size)).map(
    ({ value, label }) => ({ value: first + value, label }),
  );
  return { title: `${unit} from the start`, ticks, place: (value) => (value - start) / seconds };
}

const showTime = (ms: number): string => (ms >= 1000 ? `${showNumber(ms / 1000)} s` : `${showNumber(ms)} ms`);

/** Logarithmic where a linear scale would flatten all but the slowest. */
export function latencyAxis(values: number[]): Axis {
  const [lowest, highest] = values.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, 0],
  );
  if (highest < 50 * lowest || lowest <= 0) return linearAxis('Latency', highest, (ms) => (ms ? showTime(ms) : '0'));
  const [first, last] = [Math.floor(Math.log10(lowest)), Math.ceil(Math.log10(highest))];
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => 10 ** (first + index));
  return {
    title: 'Latency, on a logarithmic scale',
    ticks: ticks.map((value) => ({ value, label: showTime(value) })),
    place: (value) => (Math.log10(value) - first) / (last - first),
  };
}

export const ninesOf = (percentile: number): number => -Math.log10(1 - percentile / 100);

/** Each further nine gets the same width, so that the tail can be seen. Values are in nines. */
export function percentileAxis(nines: number): Axis {
  const end = Math.max(1, Math.ceil(nines - 0.05));
  const label = (count: number): string => `${(100 * (1 - 10 ** -count)).toFixed(Math.max(0, count - 2))}%`;
  const ticks = [{ value: ninesOf(50), label: '50%' }, ...evenTicks(end, 1, label)];
  return {
    title: 'Share of the requests that were at least this fast',
    ticks,
    place: (value) => Math.min(1, value / end),
  };
}
