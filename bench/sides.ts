// Servers and settings that are measured by turns, so that a drift in the machine's speed cancels out of their ratios.
import { generate, type Measurement, type Requests } from './generator.ts';
import { type CpuTime, cpuTimeOf } from './processes.ts';

export const CONNECTIONS = 32;

export interface Side {
  requests: Requests;
  /** How many requests have been sent. Sides that write to one simulator share it, so that no id repeats. */
  sent: { count: number };
  /** Runs before each of its turns. */
  before?: () => Promise<void>;
  pid?: number | undefined;
}

export interface Turn extends Measurement {
  cpu: CpuTime;
}

export const sideOf = (requests: Requests, pid?: number): Side => ({ requests, sent: { count: 0 }, pid });

export async function takeTurn({ requests, sent, before, pid }: Side, seconds: number): Promise<Turn> {
  await before?.();
  const earlier = cpuTimeOf(pid);
  const measured = await generate(requests, { connections: CONNECTIONS, seconds, first: sent.count });
  const later = cpuTimeOf(pid);
  sent.count += measured.answered;
  return { ...measured, cpu: { all: later.all - earlier.all, front: later.front - earlier.front } };
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? NaN;

/** The median of each round's ratio. */
export const ratioOf = (turns: Turn[], others: Turn[]): number =>
  median(turns.map(({ perSecond }, round) => perSecond / (others[round]?.perSecond ?? NaN)));

export const rateOf = (turns: Turn[]): number => median(turns.map(({ perSecond }) => perSecond));
