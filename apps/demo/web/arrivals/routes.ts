import { Hono } from 'hono';
import { NotFoundError } from '../../../../core/base/errors.ts';
import type { Demo } from '../../demo.ts';
import type { Receivers } from '../../receivers/start.ts';
import { sendPage } from '../frame.ts';
import { sendDocument, sendPdf } from './documents.ts';
import { sendImage } from './images.ts';
import { arrivalsPage, lastVisitOf, patientOf, unsentPage } from './page.ts';

/** The built-in systems listen on loopback, so only a reader on this machine can follow a link to their console. */
export function createArrivals(demo: Demo, receivers: Receivers, linksToConsole: boolean): Hono {
  const routes = new Hono();
  routes.get('/', async (context) => {
    const registration = patientOf(demo, context.req.query('globalID') ?? '');
    const visit = await lastVisitOf(demo, registration);
    return visit ? context.redirect(`/arrivals/${visit.number}`) : sendPage(context, unsentPage(registration));
  });
  routes.get('/:number{[0-9]+}', async (context) => {
    const visit = demo.visit(Number(context.req.param('number')));
    if (!visit) throw new NotFoundError(`There is no registration ${context.req.param('number')}.`);
    return sendPage(context, await arrivalsPage(demo, receivers, visit, linksToConsole));
  });
  routes.get('/images/:study/:series/:file', (context) => sendImage(context, receivers));
  routes.get('/document', (context) => sendDocument(context, receivers));
  routes.get('/pdf', (context) => sendPdf(context, receivers));
  return routes;
}
