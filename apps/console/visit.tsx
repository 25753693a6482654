// One request for a page of the console: its scope, its links, and the ways to answer it.
import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { navigationOf } from './navigation.ts';
import { type Html, type Page, pageSender } from './page.ts';
import { CONSOLE_PATH, CONSOLE_STYLESHEET_PATH, contextPathOf, type Query, SCRIPT_PATH, withQuery } from './paths.ts';
import { queryOf, type Scope, type Scopes } from './scope.ts';
import type { Services } from './services.ts';

export interface Visit extends Scope {
  context: Context;
  services: Services;
  scopes: Scopes;
  /** The context path, which starts every link. */
  root: string;
  /** The server's URL as this reader reaches it. */
  base: string;
  /** A value of the URL's query, without the space around it; '' if there is none. */
  query: (name: string) => string;
  /** A `:name` of the route's path. */
  param: (name: string) => string;
  /** A link to a page of the console, such as `/simulators`, that keeps the scope. */
  to: (path: string, query?: Query) => string;
  /** A link to this page, with some values of its query changed. */
  here: (changes?: Query) => string;
  send: (page: Page, status?: ContentfulStatusCode) => Promise<Response>;
  /** Where a form leads once it has done its work. */
  redirect: (path: string, query?: Query) => Response;
}

/** Its path follows `/console`. */
export type Route = [method: 'GET' | 'POST', path: string, answer: (visit: Visit) => Response | Promise<Response>];

/** A form that is sent by GET replaces the query of its action, so it must carry these itself. */
export const hiddenInputs = (values: Query): Html => (
  <>{Object.entries(values).map(([name, value]) => value && <input type="hidden" name={name} value={value} />)}</>
);

function ScopeChooser({ visit }: { visit: Visit }): Html {
  // What a deeper page shows belongs to the scope that is being left.
  const section = navigationOf(visit).find(({ isCurrent }) => isCurrent?.(visit.context.req.path));
  const [action = CONSOLE_PATH] = section?.path.split('?') ?? [];
  const list = (label: string, name: keyof Scope, names: string[]): Html => (
    <label>
      {label}
      <select name={name}>
        {names.map((choice) => (
          <option value={choice} selected={choice === visit[name]}>
            {choice}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <form class="scope" method="get" action={visit.root + action} aria-label="Environment and test session">
      {list('Environment', 'environment', visit.scopes.environments)}
      {list('Test session', 'session', visit.scopes.sessions)}
      <button class="quiet">Switch</button>
      <a href={visit.to('/sessions')}>Manage sessions</a>
    </form>
  );
}

export function createVisit(context: Context, services: Services, scope: Scope, scopes: Scopes): Visit {
  const root = contextPathOf(context);
  const url = new URL(context.req.url);
  const to: Visit['to'] = (path, query) => withQuery(root + CONSOLE_PATH + path, { ...queryOf(scope), ...query });
  const visit: Visit = {
    ...scope,
    context,
    services,
    scopes,
    root,
    base: url.origin + root,
    query: (name) => url.searchParams.get(name)?.trim() ?? '',
    param: (name) => context.req.param(name) ?? '',
    to,
    here: (changes) => withQuery(url.pathname, { ...Object.fromEntries(url.searchParams), ...changes }),
    send: (page, status) =>
      pageSender({
        name: 'xdskit',
        navigation: navigationOf(scope),
        tools: <ScopeChooser visit={visit} />,
        stylesheet: CONSOLE_STYLESHEET_PATH,
        script: SCRIPT_PATH,
        hasFrames: true,
      })(context, page, status),
    redirect: (path, query) => context.redirect(to(path, query), 303),
  };
  return visit;
}
