// Keeps the console of a server that other machines can reach to those who have its token.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { html } from 'hono/html';
import { field } from './field.ts';
import { pageSender } from './page.ts';
import { CONSOLE_PATH, CONSOLE_STYLESHEET_PATH, contextPathOf } from './paths.ts';
import { readFields } from './requests.ts';
import { Heading } from './widgets.tsx';

const SIGN_IN_PATH = `${CONSOLE_PATH}/sign-in`;

const sendPage = pageSender({ name: 'xdskit', navigation: [], stylesheet: CONSOLE_STYLESHEET_PATH });

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

export function requireToken(token: string): MiddlewareHandler {
  const expected = digestOf(token);
  const isRight = (given: string | undefined): boolean =>
    given !== undefined && timingSafeEqual(digestOf(given.trim()), expected);
  // Cookies ignore ports, so two servers on one host must not share the name.
  const cookie = `xdskit-${digestOf(`name ${token}`).toString('hex', 0, 2)}`;
  return async (context, next) => {
    const { req } = context;
    const root = contextPathOf(context);
    const isSigningIn = req.method === 'POST' && req.path === SIGN_IN_PATH;
    if (isSigningIn && isRight((await readFields(context)).token)) {
      setCookie(context, cookie, token, { httpOnly: true, sameSite: 'Lax', path: '/' });
      return context.redirect(root + CONSOLE_PATH, 303);
    }
    if (
      !isSigningIn &&
      (isRight(getCookie(context, cookie)) || isRight(/^Bearer (.*)/i.exec(req.header('authorization') ?? '')?.[1]))
    )
      return next();
    const hint = 'It is in xdskit/token in the External Cache, unless XDSKIT_TOKEN is set.';
    const problem = isSigningIn ? `That is not this server's token. ${hint}` : undefined;
    const body = (
      <form method="post" action={root + SIGN_IN_PATH}>
        <div class="fields">
          {field({
            name: 'token',
            label: 'Token',
            hint,
            problem,
            isWide: true,
            attributes: html`type="password" autocomplete="current-password"`,
          })}
        </div>
        <div class="actions">
          <button>Sign in</button>
        </div>
      </form>
    );
    context.header('WWW-Authenticate', 'Bearer realm="xdskit"');
    const header = (
      <Heading title="Sign in" lead="Other machines can reach this server, so its console needs a token." />
    );
    return sendPage(context, { title: 'Sign in', header, body }, 401);
  };
}
