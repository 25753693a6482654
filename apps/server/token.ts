// The secret that opens the console of a server which other machines can reach.
import { randomBytes } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../core/base/errors.ts';
import { readUserFile } from '../../core/base/files.ts';
import type { Cache } from '../../core/cache/layout.ts';

const MIN_CHARACTERS = 12;

export const tokenFile = (cache: Cache): string => join(cache.own, 'token');

/** `XDSKIT_TOKEN`, else the cache's own, which is made at first need and stays the same from start to start. */
export function tokenOf(cache: Cache): string {
  const file = tokenFile(cache);
  const given = process.env.XDSKIT_TOKEN;
  if (!given && !existsSync(file))
    writeFileSync(file, `${randomBytes(18).toString('base64url')}\n`, { mode: 0o600, flush: true });
  const token = (given || readUserFile(file, String)).trim();
  if (token.length < MIN_CHARACTERS)
    throw new UsageError(
      `The token in ${given ? 'XDSKIT_TOKEN' : file} must have at least ${MIN_CHARACTERS} characters.`,
    );
  return token;
}
