// The test kits in the cache, and what is wrong with their files.
import type { Html } from '../page.ts';
import { counted, muted, notice, table } from '../parts.ts';
import type { Visit } from '../visit.tsx';
import { paged } from '../widgets.tsx';
import { ConformanceHeading } from './heading.tsx';

const LEAD: Html = (
  <>
    A test comes from the first kit that has it: the test session's, the environment's default, or the internal one.{' '}
    <code>xdskit test import</code> adds NIST's kit or your own.
  </>
);

export async function kitsPage(visit: Visit): Promise<Response> {
  const all = await visit.services.inspect('indexedKits', { isFresh: false });
  const onPath = [`${visit.environment}/${visit.session}`, `${visit.environment}/default`, 'internal'];
  const kits = [...new Set(onPath)].flatMap((name) => all.find(({ kit }) => kit === name) ?? []);
  const problems = all.flatMap((kit) => kit.problems);
  const [shown, pager] = paged(visit, problems, 'problems');
  const rows = kits.map(({ kit, folder, tests, collections, actors }) => [
    kit,
    tests.length,
    Object.keys(collections).length,
    actors.length,
    <span class="breaks">{folder}</span>,
  ]);
  const found = problems.length > 0 ? counted(problems.length, 'problem') : 'no problem';
  const outcome = `The cache has ${counted(all.length, 'kit')}, with ${found}.`;
  const body = (
    <>
      {visit.query('done') && (
        <div role="status">{notice(problems.length > 0 ? 'warning' : 'good', 'Reindexed.', outcome)}</div>
      )}
      <p>{LEAD}</p>
      {table(['Kit', 'Tests', 'Collections', 'Actors', 'Folder'], rows)}
      <form class="actions" method="post" action={visit.to('/conformance/kits')}>
        <button>Reindex the kits</button>
        <span class="muted">This page shows the last index. Runs read the kits themselves.</span>
      </form>
      <section>
        <h2>Problems</h2>
        {problems.length === 0 &&
          muted("Every list of collections could be read. A malformed plan shows on its test's page.")}
        {shown.map((problem) => (
          <p class="notice bad">{problem}</p>
        ))}
        {pager}
      </section>
    </>
  );
  return visit.send({ title: 'Test kits', header: <ConformanceHeading visit={visit} tab="Kits" />, body });
}

export async function reindex(visit: Visit): Promise<Response> {
  await visit.services.inspect('indexedKits', { isFresh: true });
  return visit.redirect('/conformance/kits', { done: 'reindex' });
}
