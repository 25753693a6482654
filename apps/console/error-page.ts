import type { Context } from 'hono';
import { html } from 'hono/html';
import { HTTPException } from 'hono/http-exception';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { codeOf, ConflictError, NotFoundError, UsageError } from '../../core/base/errors.ts';
import type { Page } from './page.ts';
import { heading, notice } from './parts.ts';

function statusOf(error: Error): ContentfulStatusCode {
  if (error instanceof HTTPException) return error.status;
  if (error instanceof NotFoundError) return 404;
  if (error instanceof ConflictError) return 409;
  return error instanceof UsageError ? 400 : 500;
}

/** The page that answers a request which failed. `home` is where its link leads. */
export function errorPage(
  context: Context,
  error: Error,
  home: string,
  status = statusOf(error),
): [Page, ContentfulStatusCode] {
  const isOurFault = statusOf(error) === 500 && !codeOf(error) && !context.req.raw.signal.aborted;
  if (isOurFault) console.error(error);
  const title = status === 404 ? 'Not found' : status === 500 ? 'This page cannot be shown' : 'Refused';
  const body = html`${notice('bad', 'Cause.', error.message)}
    <p><a href="${home}">Go to the home page</a></p>`;
  return [{ title, header: heading(title), body }, status];
}
