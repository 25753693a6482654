import { loadCodes } from '../cache/environments.ts';
import type { Cache } from '../cache/layout.ts';
import { validate, type Validation } from '../validate/validate.ts';
import type { Message } from './unpack.ts';

export interface Check {
  body: Message['body'];
  /** Whose codes apply. Without it any code will do. */
  environment: string | undefined;
  fromSource: boolean;
}

export const checkMessage = (
  { body, environment, fromSource }: Check,
  { cache }: { cache: Cache },
): Promise<Validation> =>
  validate(body, { codes: environment === undefined ? undefined : loadCodes(cache, environment), fromSource });
