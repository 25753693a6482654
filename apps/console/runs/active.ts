// The runs that a server has under way: which may start, and how they are stopped.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, ConflictError, messageOf } from '../../../core/base/errors.ts';
import {
  claimRunNumber,
  RUN_FORMAT,
  runFolder,
  type RunKind,
  type RunRecord,
  type Shelf,
  writeRecord,
} from '../../../core/inspect/run-records.ts';
import type { Services } from '../services.ts';
import { type Child, startChild } from './child.ts';

export interface ActiveRun extends Shelf {
  number: number;
  /** How often it has been told to stop. */
  stops: number;
  /** Why it was stopped, if not by a reader. */
  cause?: string;
  child: Child;
  /** Resolves once its process has ended and its record says so. */
  ended: Promise<void>;
}

export interface Launch<Kind extends RunKind> extends Shelf<Kind> {
  record: Omit<RunRecord<Kind>, 'format' | 'startedAt'>;
  /** What the command is to find in its folder, by file name. */
  files: Record<string, string | undefined>;
  /** `pathOf` gives the path of a file in that folder. */
  command: (pathOf: (name: string) => string) => string[];
}

const MAX_RUNS = 4;

/** A load test takes one stop to end its load and another to skip its read-back, and still writes its report. */
const GENTLE_STOPS: Record<RunKind, number> = { conformance: 0, load: 2 };
const WIND_UP_MS = 8000;

const byServer = new WeakMap<Services, { runs: Set<ActiveRun>; isClosed: boolean }>();

export const activeRuns = (services: Services): ActiveRun[] => [...(byServer.get(services)?.runs ?? [])];

/** A shelf has one at most. */
export const activeRun = (services: Services, { kind, session }: Shelf): ActiveRun | undefined =>
  activeRuns(services).find((run) => run.kind === kind && run.session === session);

/** Each stop is less gentle than the one before. */
export function stopRun(run: ActiveRun): void {
  if (++run.stops > GENTLE_STOPS[run.kind]) run.child.end();
  else run.child.stop();
}

async function windUp(run: ActiveRun): Promise<void> {
  run.cause = 'The server was stopped.';
  do stopRun(run);
  while (run.stops < GENTLE_STOPS[run.kind]);
  const deadline = setTimeout(() => run.child.end(), WIND_UP_MS);
  await run.ended;
  clearTimeout(deadline);
}

/** Resolves once nothing writes to the test session's folders any more. */
export async function endRunsOf(services: Services, session: string): Promise<void> {
  const runs = activeRuns(services).filter((run) => run.session === session);
  for (const run of runs) {
    run.stops++;
    run.child.end();
  }
  await Promise.all(runs.map(({ ended }) => ended));
}

function runsWithRoom(services: Services, shelf: Shelf): Set<ActiveRun> {
  const known = byServer.get(services);
  const server = known ?? { runs: new Set(), isClosed: false };
  if (!known) {
    byServer.set(services, server);
    services.onClose(async () => {
      server.isClosed = true;
      await Promise.all([...server.runs].map(windUp));
    });
  }
  if (server.isClosed) throw new ConflictError('The server is stopping.');
  const load = shelf.kind === 'load' && [...server.runs].find(({ kind }) => kind === 'load');
  if (load)
    throw new ConflictError(
      `Load run ${load.number} of the test session ${load.session} is under way, and two would spoil each other's figures. Wait for it, or stop it.`,
    );
  const rival = activeRun(services, shelf);
  if (rival)
    throw new ConflictError(
      `Run ${rival.number} is under way, and the runs of a test session share their logs and simulators. Wait for it, stop it, or use another test session.`,
    );
  if (server.runs.size >= MAX_RUNS)
    throw new ConflictError(`${MAX_RUNS} runs are under way on this server, which is its limit. Wait for one to end.`);
  return server.runs;
}

/** Returns the run's number, or throws a ConflictError. It waits for nothing, so two requests cannot both find room. */
export function startRun<Kind extends RunKind>(services: Services, launch: Launch<Kind>): number {
  const { kind, session, files, command } = launch;
  const runs = runsWithRoom(services, launch);
  const number = claimRunNumber(services.cache, launch);
  const folder = runFolder(services.cache, launch, number);
  const record: RunRecord<Kind> = { format: RUN_FORMAT, startedAt: Date.now(), ...launch.record };
  writeRecord(folder, record);
  for (const [name, content] of Object.entries(files)) if (content) writeFileSync(join(folder, name), content);

  const child = startChild(['--cache', services.cache.root, ...command((name) => join(folder, name))], folder);
  const ended = child.exited
    .then(({ wasInterrupted, cause }) => {
      runs.delete(run);
      const wasStopped = run.stops > 0 || wasInterrupted;
      const ending = { at: Date.now(), wasStopped, cause: wasStopped ? (run.cause ?? '') : cause };
      writeRecord(folder, { ...record, ending });
    })
    .catch((error: unknown) => {
      if (codeOf(error) !== 'ENOENT') console.error(`The end of ${folder} was not recorded: ${messageOf(error)}`);
    });
  const run: ActiveRun = { kind, session, number, stops: 0, child, ended };
  runs.add(run);
  return number;
}
