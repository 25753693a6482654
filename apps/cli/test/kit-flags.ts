import { NotFoundError, quote } from '../../../core/base/errors.ts';
import { listEnvironments } from '../../../core/cache/environments.ts';
import { type Cache, DEFAULT_ENVIRONMENT } from '../../../core/cache/layout.ts';
import { checkSession } from '../../../core/cache/sessions.ts';
import type { KitFlags } from './kits.ts';

/** Both names become folders. */
export function checkKitFlags(cache: Cache, { environment, session }: KitFlags): void {
  checkSession(session);
  const known = [...new Set([DEFAULT_ENVIRONMENT, ...listEnvironments(cache)])];
  if (!known.includes(environment))
    throw new NotFoundError(
      `There is no environment ${quote(environment)}: no folder of that name in ${cache.environments} has a codes.xml. The environments are ${known.join(', ')}.`,
    );
}
