import type { Context } from 'hono';
import { html } from 'hono/html';
import { HTTPException } from 'hono/http-exception';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { codeOf, httpStatusOf } from '../../core/base/errors.ts';
import type { Page } from './page.ts';
import { heading, notice } from './parts.ts';

function statusOf(error: Error): ContentfulStatusCode {
  return error instanceof HTTPException ? error.status : httpStatusOf(error);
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
