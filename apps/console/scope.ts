// The environment and test session that a page is about.
import { listEnvironments } from '../../core/cache/environments.ts';
import { DEFAULT_ENVIRONMENT } from '../../core/cache/layout.ts';
import { DEFAULT_SESSION } from '../../core/cache/sites.ts';
import { listKits } from '../../core/testkit/kits.ts';
import type { Query } from './paths.ts';
import type { Services } from './services.ts';

export interface Scope {
  environment: string;
  session: string;
}

export const DEFAULT_SCOPE: Scope = { environment: DEFAULT_ENVIRONMENT, session: DEFAULT_SESSION };

export const isSameScope = (a: Scope, b: Scope): boolean => a.environment === b.environment && a.session === b.session;

/** A scope as it stands in a URL, where the default goes without saying. */
export const queryOf = ({ environment, session }: Scope): Query => ({
  environment: environment === DEFAULT_ENVIRONMENT ? undefined : environment,
  session: session === DEFAULT_SESSION ? undefined : session,
});

export interface Scopes {
  environments: string[];
  sessions: string[];
}

/** A name in a URL is compared with these, and so never reaches a path unchecked. */
export function listScopes({ cache, sessions }: Pick<Services, 'cache' | 'sessions'>): Scopes {
  const kits = [DEFAULT_SCOPE, ...listKits(cache)];
  const sorted = (names: string[]): string[] => [...new Set(names)].sort();
  return {
    environments: sorted([...listEnvironments(cache), ...kits.map(({ environment }) => environment)]),
    sessions: sorted([...sessions(), ...kits.map(({ session }) => session)]),
  };
}
