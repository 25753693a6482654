import { Hono } from 'hono';
import type { Services } from '../console/services.ts';
import { pathWithin } from './context-path.ts';
import type { OpenCache } from './open-cache.ts';
import { soapRoute, type SoapRouteOptions } from './soap-route.ts';

/** SOAP has a router to itself: among the other routes Hono would need its slowest one. Those are loaded at first need. */
export function createApp(owner: OpenCache, options: SoapRouteOptions, contextPath: string, pages: Services): Hono {
  const app = new Hono({ getPath: pathWithin(contextPath) });
  app.all('/sim/*', soapRoute(options));
  let others: Promise<Hono> | undefined;
  app.notFound(async ({ req, env }) => {
    others ??= import('./routes.ts').then(({ createRoutes }) => createRoutes(owner, options, contextPath, pages));
    return (await others).fetch(req.raw, env);
  });
  return app;
}
