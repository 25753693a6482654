// One run, as a page sees it.
import { existsSync } from 'node:fs';
import { NotFoundError, quote, UsageError } from '../../../core/base/errors.ts';
import {
  type Ending,
  type ProgressOf,
  readProgress,
  readRecord,
  RUN_FORMAT,
  runFolder,
  type RunKind,
  type RunRecord,
} from '../../../core/inspect/run-records.ts';
import type { Query } from '../paths.ts';
import { wholeNumber } from '../requests.ts';
import type { Visit } from '../visit.tsx';
import { type ActiveRun, activeRun } from './active.ts';

export type RunState = 'running' | 'stopping' | 'finished' | 'stopped' | 'broken' | 'cut off';

/** Where a run is, whether or not it can be read. */
export interface RunPlace {
  kind: RunKind;
  number: number;
  folder: string;
  active: ActiveRun | undefined;
  /** A link to its page, or to one below that. */
  to: (path?: string, query?: Query) => string;
}

export interface Run<Kind extends RunKind> extends RunPlace, RunRecord<Kind> {
  progress: ProgressOf<Kind> | undefined;
  state: RunState;
}

export function stateOf(active: ActiveRun | undefined, isComplete: boolean, ending: Ending | undefined): RunState {
  if (active) return active.stops > 0 ? 'stopping' : 'running';
  if (isComplete) return 'finished';
  if (!ending) return 'cut off';
  return ending.wasStopped ? 'stopped' : 'broken';
}

export function placeOf(visit: Visit, kind: RunKind, number: number): RunPlace {
  const shelf = { kind, session: visit.session };
  const active = activeRun(visit.services, shelf);
  return {
    kind,
    number,
    folder: runFolder(visit.services.cache, shelf, number),
    active: active?.number === number ? active : undefined,
    to: (path = '', query) => visit.to(`/${kind}/runs/${number}${path}`, query),
  };
}

/** The run whose number is in the route's path. */
export function askedPlace(visit: Visit, kind: RunKind): RunPlace {
  const number = wholeNumber(visit.param('run'));
  const place = number === undefined ? undefined : placeOf(visit, kind, number);
  if (place && existsSync(place.folder)) return place;
  throw new NotFoundError(`The test session ${visit.session} has no ${kind} run ${quote(visit.param('run'))}.`);
}

export function readRun<Kind extends RunKind>(place: RunPlace): Run<Kind> | undefined {
  const record = readRecord<Kind>(place.folder);
  if (!record) return undefined;
  const progress = readProgress<Kind>(place.folder);
  return { ...record, ...place, progress, state: stateOf(place.active, progress?.isComplete ?? false, record.ending) };
}

export function askedRun<Kind extends RunKind>(visit: Visit, kind: Kind): Run<Kind> {
  const place = askedPlace(visit, kind);
  const run = readRun<Kind>(place);
  if (run) return run;
  throw new UsageError(
    `Run ${place.number} cannot be read: its record is damaged, or of a format other than ${RUN_FORMAT}.`,
  );
}
