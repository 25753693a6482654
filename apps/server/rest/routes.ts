// The REST API of NIST's toolkit, under /rest. docs/nist-api.md lists its routes.
import { type Context, Hono } from 'hono';
import { refusalOf, RestError } from '../../../core/actors/rest/refusal.ts';
import type { OperationName } from '../../../core/actors/rest/serve-rest.ts';
import { webStreamOf } from '../../../core/base/content.ts';
import type { Simulator } from '../../../core/catalog/simulator.ts';
import { INERT } from '../../console/inert.ts';
import { charsetOf, readBody } from '../http/read-body.ts';
import type { OpenCache } from '../open-cache.ts';
import type { SoapRouteOptions } from '../soap-route.ts';
import { configurationRoutes } from './configure.ts';
import { documentJson } from './document.ts';
import { headerText } from './header-text.ts';

/** Documents come in it as base64, and it is held in memory. */
const MAX_XDR_BYTES = 128 * 1024 * 1024;

export function createRestApi(
  { cache, store }: OpenCache,
  { simulators, pool, platform }: SoapRouteOptions,
  contextPath: string,
): Hono {
  const simulatorIn = ({ req }: Context): Simulator => simulators.get(req.param('id') ?? '').simulator;
  const inWorker =
    (operation: OperationName, maxBytes?: number) =>
    async (context: Context): Promise<Response> => {
      const arrival = { simulator: simulatorIn(context), time: Date.now(), sender: platform.sender(context) };
      const { buffer: body } = await readBody(context, maxBytes);
      const charset = charsetOf(context);
      const result = await pool.rest({ ...arrival, operation, names: context.req.param(), body, charset });
      if ('reason' in result) throw new RestError(result.status, result.reason, result.code);
      return context.body(result.body, 200, { 'Content-Type': result.contentType, ...INERT });
    };

  const rest = new Hono();
  rest.onError((error, context) => {
    const { status, reason, code } = refusalOf(error);
    return context.body(null, status, { 'X-REASON': headerText(reason), 'X-EXTENDED-CODE': String(code) });
  });
  rest.post('/simulators/xdmValidation', () => {
    throw new RestError(501, 'xdskit does not validate XDM. "xdskit validate" checks the METADATA.XML of an archive.');
  });
  rest.route('/', configurationRoutes(cache, simulators, contextPath));

  rest.get('/simulators/:id/xds/GetAllDocs/:patientId', inWorker('entryIds'));
  rest.get('/simulators/:id/xds/GetDoc/:uuid', inWorker('entryXml'));
  rest.get('/simulators/:id/events/:transaction', inWorker('eventIds'));
  rest.get('/simulators/:id/event/:transaction/:event', inWorker('eventText'));
  rest.get('/simulators/:id/document/:uniqueId', (context) => {
    store.refresh();
    const json = documentJson(store, simulatorIn(context), context.req.param('uniqueId'));
    return context.body(webStreamOf(json), 200, { 'Content-Type': 'application/json', ...INERT });
  });

  rest.post('/simulators/:id/xdr', inWorker('provide', MAX_XDR_BYTES));
  rest.post('/simulators/:id/xds/QueryForLeafClass', inWorker('query'));
  rest.post('/simulators/:id/xds/retrieve', inWorker('retrieve'));
  rest.post('/simulators/:id/xdsi/retrieve/:type', inWorker('retrieveImages'));
  rest.all('*', ({ req }) => {
    throw new RestError(404, `The API has no ${req.method} ${req.path}.`);
  });
  return rest;
}
