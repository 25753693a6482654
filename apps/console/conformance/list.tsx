// The conformance runs of a test session.
import type { TestRunSummary } from '../../../core/inspect/test-results.ts';
import type { Html } from '../page.ts';
import { Line, Moment, pagedRuns, Region, RunName, stateBadge, UnreadableRun } from '../runs/parts.tsx';
import { type RunPlace, stateOf } from '../runs/run.ts';
import { targetLabel } from '../runs/target.ts';
import type { Visit } from '../visit.tsx';
import { ConformanceHeading } from './heading.tsx';
import { tally } from './parts.tsx';

function RunLine({ place, summary }: { place: RunPlace; summary: TestRunSummary | undefined }): Html {
  if (!summary?.record) return <UnreadableRun place={place} />;
  const { record, isComplete, standings } = summary;
  return (
    <Line
      mark={stateBadge(stateOf(place.active, isComplete, record.ending))}
      end={<span class="tally">{tally(standings)}</span>}
    >
      <RunName place={place} label={record.request.label} />
      <p class="muted">
        <Moment time={record.startedAt} />, against {targetLabel(record.site)}
      </p>
    </Line>
  );
}

export async function listPage(visit: Visit): Promise<Response> {
  // Made first: if the run ends while the worker reads, the page must still be renewed.
  const header = ConformanceHeading({ visit, tab: 'Runs', source: visit.here() });
  const [places, pager] = pagedRuns(visit, 'conformance');
  const numbers = places.map(({ number }) => number);
  const summaries = await visit.services.inspect('testRunSummaries', { session: visit.session, numbers });
  const body = (
    <Region id="runs">
      {places.length === 0 ? (
        <p class="empty">
          The test session {visit.session} has no conformance runs. <a href={visit.to('/conformance')}>Start one</a>.
        </p>
      ) : (
        <ul class="lines">
          {places.map((place, index) => (
            <RunLine place={place} summary={summaries[index]} />
          ))}
        </ul>
      )}
      {pager}
    </Region>
  );
  return visit.send({ title: 'Conformance runs', header, body });
}
