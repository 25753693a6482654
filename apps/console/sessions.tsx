// Making and deleting test sessions.
import { NotFoundError, quote, UsageError } from '../../core/base/errors.ts';
import { createSession, removeSessionFiles } from '../../core/cache/sessions.ts';
import { DEFAULT_SESSION, listSites } from '../../core/cache/sites.ts';
import { field } from './field.ts';
import { counted, table } from './parts.ts';
import { readFields } from './requests.ts';
import { endRunsOf } from './runs/active.ts';
import { ownSimulators } from './simulators/own.ts';
import type { Route, Visit } from './visit.tsx';
import { confirm, Heading, paged } from './widgets.tsx';

function listPage(visit: Visit, typed?: { value: string; problem: string }): Promise<Response> {
  const { services } = visit;
  const [shown, pager] = paged(visit, services.sessions(), 'test sessions', 25);
  const rows = shown.map((session) => [
    <a href={visit.to('', { session })}>{session}</a>,
    ownSimulators({ services, session }).length,
    session !== DEFAULT_SESSION && (
      <a href={visit.to('/sessions/delete', { name: session })} aria-label={`Delete ${session}`}>
        Delete
      </a>
    ),
  ]);
  const body = (
    <>
      {table(['Test session', 'Simulators', 'Action'], rows)}
      {pager}
      <section>
        <h2>Make a test session</h2>
        <form method="post" action={visit.to('/sessions')}>
          <div class="fields">
            {field({ name: 'name', label: 'Name', hint: 'Letters, digits, - and single _.', ...typed })}
          </div>
          <div class="actions">
            <button>Make it</button>
          </div>
        </form>
      </section>
    </>
  );
  const lead = 'A test session keeps the simulators, sites and results of one person or system apart from the others.';
  return visit.send(
    { title: 'Test sessions', header: <Heading title="Test sessions" lead={lead} />, body },
    typed ? 422 : 200,
  );
}

async function make(visit: Visit): Promise<Response> {
  const { name: value = '' } = await readFields(visit.context);
  const session = value.trim();
  // Where a file system ignores case, two such names would share their folders.
  const twin = visit.services.sessions().find((known) => known.toLowerCase() === session.toLowerCase());
  try {
    if (twin) throw new UsageError(`The test session ${twin} exists already. Choose another name.`);
    createSession(visit.services.cache, session);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return listPage(visit, { value, problem: error.message });
  }
  return visit.redirect('', { session });
}

function doomed(visit: Visit): string {
  const session = visit.query('name');
  if (session === DEFAULT_SESSION) throw new UsageError('The default test session cannot be deleted.');
  if (!visit.services.sessions().includes(session))
    throw new NotFoundError(`There is no test session ${quote(session)}.`);
  return session;
}

function askToDelete(visit: Visit): Promise<Response> {
  const { services } = visit;
  const session = doomed(visit);
  const simulators = counted(ownSimulators({ services, session }).length, 'simulator');
  const sites = counted(listSites(services.cache).sites.filter((site) => site.session === session).length, 'site file');
  return confirm(visit, {
    title: `Delete the test session ${session}?`,
    consequence: `Its ${simulators} with all their data, its ${sites}, its test logs and its runs are removed for good. Its test kits stay.`,
    button: 'Delete',
    back: visit.to('/sessions'),
  });
}

async function remove(visit: Visit): Promise<Response> {
  const { services } = visit;
  const session = doomed(visit);
  await endRunsOf(services, session);
  for (const id of ownSimulators({ services, session })) await services.simulators.delete(id);
  await removeSessionFiles(services.cache, session);
  return visit.redirect('/sessions', session === visit.session ? { session: undefined } : {});
}

export const SESSION_ROUTES: Route[] = [
  ['GET', '/sessions', (visit) => listPage(visit)],
  ['POST', '/sessions', make],
  ['GET', '/sessions/delete', askToDelete],
  ['POST', '/sessions/delete', remove],
];
