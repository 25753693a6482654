// /testdoc[/<environment>/<session>][/<test>]
import type { Context } from 'hono';
import { describeTest, overviewOf } from '../../../core/testkit/docs/tests.ts';
import { findTest, listKits, searchPath } from '../../../core/testkit/kits.ts';
import { errorPage } from '../error-page.ts';
import { navigationOf } from '../navigation.ts';
import { type Page, pageSender, type SendPage } from '../page.ts';
import { CONSOLE_PATH, contextPathOf, STYLESHEET_PATH } from '../paths.ts';
import { DEFAULT_SCOPE, isSameScope, listScopes } from '../scope.ts';
import type { Services } from '../services.ts';
import { indexPage } from './index-page.ts';
import type { Scope } from './scope.ts';
import { testPage } from './test-page.ts';

/** The names after /testdoc; undefined when they are not percent-encoded UTF-8. */
function namesIn(url: string, contextPath: string): string[] | undefined {
  try {
    return new URL(url).pathname
      .split('/')
      .filter(Boolean)
      .slice(contextPath.split('/').length)
      .map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

function exists(options: Services, { environment, session }: Scope): boolean {
  const { environments, sessions } = listScopes(options);
  return environments.includes(environment) && sessions.includes(session);
}

function index({ cache }: Services, scope: Scope, isFallback = false): Page {
  const kits = searchPath(cache, scope);
  const scopes = [DEFAULT_SCOPE, ...listKits(cache).filter((other) => !isSameScope(other, DEFAULT_SCOPE))].map(
    (other) => ({ ...scope, ...other }),
  );
  return indexPage({ overview: overviewOf(kits), kits, scope, scopes, isFallback });
}

function pageAt(options: Services, names: string[], contextPath: string): [Page, Scope] | undefined {
  if (names.length > 3) return undefined;
  const [environment = '', session] = names;
  const scope = { ...(session === undefined ? DEFAULT_SCOPE : { environment, session }), contextPath };
  if (!exists(options, scope)) return undefined;
  const id = names[session === undefined ? 0 : 2];
  if (id === undefined) return [index(options, scope), scope];
  const kits = searchPath(options.cache, scope);
  const test = findTest(kits, id);
  return test && [testPage(describeTest(kits, test), scope), scope];
}

/** A readme is someone else's HTML, so these pages allow no script at all. */
const senderFor = (scope: Scope): SendPage =>
  pageSender({ name: 'xdskit', navigation: navigationOf(scope), stylesheet: STYLESHEET_PATH });

export function sendTestdoc(context: Context, options: Services): Promise<Response> {
  const contextPath = contextPathOf(context);
  const names = namesIn(context.req.url, contextPath);
  try {
    const [page, scope] = (names && pageAt(options, names, contextPath)) ?? [
      index(options, { ...DEFAULT_SCOPE, contextPath }, true),
      DEFAULT_SCOPE,
    ];
    return senderFor(scope)(context, page);
  } catch (error) {
    return senderFor(DEFAULT_SCOPE)(context, ...errorPage(context, error as Error, contextPath + CONSOLE_PATH, 500));
  }
}
