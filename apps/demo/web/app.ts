// The demo's web server. docs/demo-pages.md lists its routes.
import { type Context, Hono } from 'hono';
import { NotFoundError } from '../../../core/base/errors.ts';
import { errorPage } from '../../console/error-page.ts';
import type { Page } from '../../console/page.ts';
import { SCRIPT_PATH, STYLESHEET_PATH } from '../../console/paths.ts';
import { readFields, refuseForeignHosts, refuseForeignPosts } from '../../console/requests.ts';
import { SCRIPT } from '../../console/script.ts';
import { DEFAULT_HOST, isLoopback } from '../../server/defaults.ts';
import type { Demo } from '../demo.ts';
import type { Receivers } from '../receivers/start.ts';
import { createArrivals } from './arrivals/routes.ts';
import { batchPage, resumeRun, startBatch } from './batch.ts';
import { configurationPage } from './configuration.ts';
import { dashboardPage } from './dashboard.ts';
import { sendPage } from './frame.ts';
import { homePage } from './home.ts';
import { messagesPage, sendBatchZip, sendVisitZip } from './messages.ts';
import { pdqPage } from './pdq.ts';
import { register, registrationForm } from './registration.ts';
import { copyExampleIndexes, findInRoot, findRequested, rootOf, sendFile } from './root.ts';
import { DEMO_STYLESHEET } from './style.ts';

export interface DemoAppOptions {
  /** The address that the server is bound to. Default 127.0.0.1, where only a loopback name is answered. */
  host?: string | undefined;
}

/** A site's own forms post to the URL that they were fetched from. */
const spellings = (name: string): string[] => [`/${name}`, `/${name}/`, `/${name}/index.html`];

const sendError = (error: Error, context: Context): Promise<Response> =>
  sendPage(context, ...errorPage(context, error, '/'));

const sendStylesheet = (context: Context): Response =>
  context.body(DEMO_STYLESHEET, 200, { 'Content-Type': 'text/css; charset=UTF-8' });

export function createDemoApp(demo: Demo, receivers: Receivers, { host = DEFAULT_HOST }: DemoAppOptions = {}): Hono {
  const root = rootOf(demo.site.folder);
  copyExampleIndexes(root);
  const ownPageOr = (folder: string, builtIn: () => Page) => (context: Context) => {
    const own = findInRoot(root, folder);
    return own ? sendFile(context, own) : sendPage(context, builtIn());
  };

  const app = new Hono();
  app.onError(sendError);
  app.notFound((context) => sendError(new NotFoundError(`Nothing is at ${context.req.path}.`), context));
  app.use(async (context, next) => {
    await next();
    context.res.headers.set('Cache-Control', 'no-cache, no-store');
  });
  if (isLoopback(host)) app.use(refuseForeignHosts);
  app.use(refuseForeignPosts);

  app.get(STYLESHEET_PATH, sendStylesheet);
  app.get(SCRIPT_PATH, (context) => context.body(SCRIPT, 200, { 'Content-Type': 'text/javascript; charset=UTF-8' }));
  app.on(
    'GET',
    ['/', '/index.html'],
    ownPageOr('', () => homePage(demo)),
  );

  app.on('GET', spellings('registration'), ownPageOr('registration', registrationForm));
  app.on('POST', spellings('registration'), (context) => register(context, demo));
  app.on(
    'GET',
    spellings('pdq'),
    ownPageOr('pdq', () => pdqPage(demo)),
  );
  app.on('POST', spellings('pdq'), async (context) => sendPage(context, pdqPage(demo, await readFields(context))));
  app.on(['GET', 'POST'], spellings('dashboard'), async (context) =>
    sendPage(context, dashboardPage(demo, await readFields(context))),
  );
  app.on(['GET', 'POST'], spellings('configuration'), async (context) =>
    sendPage(context, configurationPage(demo.site, (await readFields(context)).filter ?? '')),
  );

  app.on('GET', spellings('batch'), (context) => sendPage(context, batchPage(demo)));
  app.on('POST', spellings('batch'), (context) => startBatch(context, demo));
  app.post('/batch/:run{[0-9]+}/resume', (context) => resumeRun(context, demo));
  app.on('GET', spellings('messages'), (context) => sendPage(context, messagesPage(demo)));
  app.get('/messages/registrations/:file{[0-9]+\\.zip}', (context) => sendVisitZip(context, demo));
  app.get('/messages/batches/:file{[0-9]+\\.zip}', (context) => sendBatchZip(context, demo));
  app.route('/arrivals', createArrivals(demo, receivers, isLoopback(host)));

  app.get('*', (context) => {
    const file = findRequested(root, context);
    if (file) return sendFile(context, file);
    return context.req.path === '/styles.css' ? sendStylesheet(context) : context.notFound();
  });
  return app;
}
