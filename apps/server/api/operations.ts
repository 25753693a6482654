// The table of operations, from which both the router and the description are made.
import { listEnvironments } from '../../../core/cache/environments.ts';
import { listSessions } from '../../../core/cache/sessions.ts';
import { listSites } from '../../../core/cache/sites.ts';
import { describeSimulator } from '../describe.ts';
import { arrayOf, json, ref } from './components.ts';
import { EVENT_OPERATIONS } from './event-operations.ts';
import type { Operation, Reply } from './operation.ts';
import { SIMULATOR_OPERATIONS } from './simulator-operations.ts';

const NAMES: Reply = { status: 200, description: 'Their names.', content: json(arrayOf({ type: 'string' })) };

export const OPERATIONS: Operation[] = [
  ...SIMULATOR_OPERATIONS,
  ...EVENT_OPERATIONS,
  {
    id: 'listSites',
    method: 'get',
    path: '/sites',
    tag: 'Cache',
    summary: 'List the sites',
    reply: { status: 200, description: 'The simulators, then the site files.', content: json(ref('SiteListing')) },
    handle({ cache, simulators, baseUrl }) {
      const { sites, problems } = listSites(cache);
      const own = simulators
        .list()
        .map((live) => describeSimulator(live, baseUrl))
        .map(({ site, session }) => ({ ...site, session }));
      return { sites: [...own, ...sites], problems };
    },
  },
  {
    id: 'listEnvironments',
    method: 'get',
    path: '/environments',
    tag: 'Cache',
    summary: 'List the environments',
    reply: NAMES,
    handle: ({ cache }) => listEnvironments(cache),
  },
  {
    id: 'listSessions',
    method: 'get',
    path: '/sessions',
    tag: 'Cache',
    summary: 'List the test sessions',
    reply: NAMES,
    handle: ({ cache, simulators }) =>
      listSessions(
        cache,
        simulators.list().map(({ simulator }) => simulator.id),
      ),
  },
  {
    id: 'getDescription',
    method: 'get',
    path: '/openapi.json',
    tag: 'Description',
    summary: 'Get this description',
    reply: { status: 200, description: 'An OpenAPI 3.1 document.', content: json({ type: 'object' }) },
    handle: (call) => call.describeApi(call.baseUrl),
  },
];
