// From the flags and the scenario to what the run is to do. Whatever contradicts itself is refused here.
import { randomBytes, randomInt } from 'node:crypto';
import { FormatError, UsageError } from '../../../core/base/errors.ts';
import type { Choices } from '../../../core/load/plan.ts';
import { showCount } from '../../../core/load/quantities.ts';
import { loadScenario } from '../../../core/load/scenario-file.ts';
import { LIMITS, type Scenario } from '../../../core/load/scenario.ts';
import { durationOf, type Pace, plannedBy, steady } from '../../../core/load/schedule.ts';
import { parseThreshold, type Threshold, withImplied } from '../../../core/load/thresholds.ts';
import type { RunFlags } from '../load.ts';

export interface Intent {
  scenario: Scenario;
  choices: Choices;
  pace: Pace;
  thresholds: Threshold[];
  searchUpTo: number | undefined;
}

const DURATION_MS = 30_000;
const CONNECTIONS = 256;
const SEARCH = { stepMs: 10_000, firstRate: 50, objective: 'p99<1s' };

function refuseStrays(flags: RunFlags): void {
  if (!flags.site && !flags.self) throw new UsageError('Name the system under test with --site, or use --self.');
  if (flags.think !== undefined && !flags.clients) throw new UsageError('--think goes with --clients.');
  if (flags.maxRate && !flags.findLimit) throw new UsageError('--max-rate goes with --find-limit.');
  if (flags.redis && !flags.agents)
    throw new UsageError('--redis goes with --agents, which says how many to wait for.');
  if (flags.maxRate && flags.rate && flags.rate > flags.maxRate) throw new UsageError('--rate is above --max-rate.');
}

function paceOf(
  { rate, duration, warmup: warmUpMs, clients, think = 0, findLimit, maxRate = Infinity }: RunFlags,
  { stages }: Scenario,
): Pace {
  if (clients) return { model: 'closed', clients, thinkMs: think, durationMs: duration ?? DURATION_MS, warmUpMs };
  const open = (given: Scenario['stages']): Pace => ({ model: 'open', stages: given, warmUpMs });
  if (findLimit) return open([steady(rate ?? Math.min(SEARCH.firstRate, maxRate), duration ?? SEARCH.stepMs)]);
  if (rate) return open([steady(rate, duration ?? DURATION_MS)]);
  if (stages.length === 0)
    throw new UsageError('Say how much load to send: --rate, --clients, --find-limit, or stages in a scenario file.');
  if (duration)
    throw new UsageError("The scenario's stages set the duration. Leave out --duration, or replace them with --rate.");
  return open(stages);
}

function thresholdsOf(flags: RunFlags, scenario: Scenario): Threshold[] {
  const given = [...scenario.thresholds, ...(flags.threshold ?? [])].map((text) => {
    try {
      return parseThreshold(text, scenario);
    } catch (error) {
      throw error instanceof FormatError ? new UsageError(`--threshold: ${error.message}.`) : error;
    }
  });
  const throughput = given.find(({ metric }) => metric === 'throughput');
  if (flags.findLimit && throughput)
    throw new UsageError(`${throughput.text} cannot be an objective of --find-limit, which chooses the rates itself.`);
  const needsLatency = flags.findLimit && given.every(({ metric }) => metric === 'failed' || metric === 'dropped');
  return withImplied(needsLatency ? [parseThreshold(SEARCH.objective, scenario), ...given] : given, scenario);
}

export function readIntent(flags: RunFlags): Intent {
  refuseStrays(flags);
  const written = loadScenario(flags.scenario);
  if (flags.patients && written.patients.ids)
    throw new UsageError('--patients cannot go with a scenario that lists its patients.');
  const scenario = { ...written, patients: { ...written.patients, count: flags.patients ?? written.patients.count } };
  const pace = paceOf(flags, scenario);
  const requests =
    scenario.patients.count * scenario.preload +
    (pace.model === 'open' ? plannedBy(pace, pace.warmUpMs + durationOf(pace)) : 0);
  if (requests > LIMITS.requests)
    throw new UsageError(`That is ${showCount(requests)} requests, and a run can have ${showCount(LIMITS.requests)}.`);
  return {
    scenario,
    pace,
    thresholds: thresholdsOf(flags, scenario),
    searchUpTo: flags.findLimit ? (flags.maxRate ?? LIMITS.rate) : undefined,
    choices: {
      seed: flags.seed ?? randomInt(2 ** 32),
      runId: flags.runId ?? randomBytes(5).toString('hex'),
      connections: flags.clients ?? flags.connections ?? CONNECTIONS,
      timeoutMs: flags.timeout,
      maxWaitMs: flags.maxWait,
      feed: flags.feed,
      readBack: flags.readBack,
      repositoryUniqueId: flags.repository,
    },
  };
}
