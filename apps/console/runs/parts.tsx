// What the pages of conformance runs and of load runs have in common.
import type { Child } from 'hono/jsx';
import { type RunKind, runNumbers } from '../../../core/inspect/run-records.ts';
import { momentOf } from '../format.ts';
import type { Html } from '../page.ts';
import { badge, type Cell, liveFrom, notice, type Tone } from '../parts.ts';
import type { Visit } from '../visit.tsx';
import { Heading, paged } from '../widgets.tsx';
import { activeRun } from './active.ts';
import { placeOf, type Run, type RunPlace, type RunState } from './run.ts';
import { targetLabel } from './target.ts';

const STATES: Record<RunState, [label: string, tone: Tone]> = {
  running: ['Running', 'accent'],
  stopping: ['Stopping', 'accent'],
  finished: ['Finished', 'plain'],
  stopped: ['Stopped', 'warning'],
  broken: ['Could not run', 'bad'],
  'cut off': ['Cut off', 'bad'],
};

const SECTION_NAMES: Record<RunKind, string> = { conformance: 'Conformance', load: 'Load' };
const RUNS_PER_PAGE = 25;

export const stateBadge = (state: RunState): Html => badge(...STATES[state]);

/** The script renews it on a live page. */
export const Region = ({ id, children }: { id: string; children?: Child }): Html => (
  <div id={id} class="region" data-region>
    {children}
  </div>
);

export const Moment = ({ time }: { time: number }): Html => (
  <time datetime={new Date(time).toISOString()}>{momentOf(time)}</time>
);

export const Remark = ({ tone, label, text }: { tone: Tone; label: string; text: string }): Html => (
  <div class={`notice remark ${tone}`}>
    <strong>{label}</strong>
    <pre class="text">{text}</pre>
  </div>
);

/** Why a run did not get to its end. */
export function endingNotice({ state, ending }: Pick<Run<RunKind>, 'state' | 'ending'>): Html | false {
  const cause = ending?.cause ?? '';
  if (state === 'broken') return <Remark tone="bad" label="The run could not go on." text={cause} />;
  if (state === 'stopped') return notice('warning', 'The run was stopped before its end.', cause);
  return state === 'cut off' && notice('bad', 'The run was cut off.', 'The server ended while it was under way.');
}

export const runsTrail = (visit: Visit, kind: RunKind): [string, string][] => [
  [SECTION_NAMES[kind], visit.to(`/${kind}`)],
  ['Runs', visit.to(`/${kind}/runs`)],
];

/** `stopLabel` is the button of a run that is under way, and the children are those of one that has ended. */
export function RunHeading(props: { visit: Visit; run: Run<RunKind>; stopLabel: string; children?: Child }): Html {
  const { visit, run } = props;
  const lead = (
    <>
      Against {targetLabel(run.site)}, in the environment {run.environment}. Started <Moment time={run.startedAt} />.
    </>
  );
  return (
    <Heading title={`Run ${run.number}: ${run.request.label}`} trail={runsTrail(visit, run.kind)} lead={lead}>
      {run.active && liveFrom(visit.here())}
      <div id="controls" class="actions" data-region>
        {run.active ? (
          <form method="post" action={run.to('/stop')} data-busy>
            <button class="danger">{props.stopLabel}</button>
          </form>
        ) : (
          <>
            {props.children}
            <a class="button quiet" href={run.to('/delete')}>
              Delete
            </a>
          </>
        )}
      </div>
    </Heading>
  );
}

/** Tells the pages that start runs of the one that is under way. */
export function ActiveNotice({ visit, kind }: { visit: Visit; kind: RunKind }): Html {
  const active = activeRun(visit.services, { kind, session: visit.session });
  const link = active && <a href={placeOf(visit, kind, active.number).to()}>Watch it</a>;
  return <Region id="active">{link && notice('accent', `Run ${active.number} is under way.`, link)}</Region>;
}

export const Downloads = ({ run, files }: { run: RunPlace; files: Record<string, string> }): Html => (
  <p class="downloads">
    <span class="muted">Download</span>
    {Object.entries(files).map(([name, label]) => (
      <a href={run.to(`/files/${name}`)}>{label}</a>
    ))}
  </p>
);

/** The runs of the page that is asked for, the latest first, and the links to the other pages. */
export function pagedRuns(visit: Visit, kind: RunKind): [RunPlace[], Html] {
  const all = runNumbers(visit.services.cache, { kind, session: visit.session });
  const [numbers, pager] = paged(visit, all, 'runs', RUNS_PER_PAGE);
  return [numbers.map((number) => placeOf(visit, kind, number)), pager];
}

/** One line of a list. Unlike a table's row, it folds on a narrow screen. */
export const Line = (props: { mark: Cell; end?: Child; id?: string; children: Child }): Html => (
  <li id={props.id}>
    <div class="mark">{props.mark}</div>
    <div class="what">{props.children}</div>
    <div class="end">{props.end}</div>
  </li>
);

export const RunName = ({ place, label }: { place: RunPlace; label: string }): Html => (
  <a class="name" href={place.to()}>
    Run {place.number}: {label}
  </a>
);

export const UnreadableRun = ({ place }: { place: RunPlace }): Html => (
  <Line mark={badge('Unreadable')} end={<a href={place.to('/delete')}>Delete</a>}>
    <span class="name">Run {place.number}</span>
    <p class="muted">Its record is damaged, or was written by another version of xdskit.</p>
  </Line>
);
