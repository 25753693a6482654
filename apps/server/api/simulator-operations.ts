import { writeSite } from '../../../core/cache/site-file.ts';
import { readSettings } from '../../../core/catalog/settings.ts';
import { DEFAULT_SIMULATOR, readSimulatorId, readSimulatorType } from '../../../core/catalog/simulator.ts';
import { describeSimulator } from '../describe.ts';
import { arrayOf, json, ref } from './components.ts';
import type { Operation, PathParameter } from './operation.ts';
import { configOf } from './request-schemas.ts';
import { validate } from './validate.ts';

export const SIMULATOR_ID: PathParameter = {
  name: 'id',
  in: 'path',
  description: "The simulator's id.",
  schema: { type: 'string' },
  example: DEFAULT_SIMULATOR,
};

export const NO_SIMULATOR = 'There is no such simulator.';

const WRONG_BODY =
  'The schema refuses the body. Or it names an environment that the cache lacks, has a URL that does not parse, or ' +
  'has a wrong item in a list that is written as text.';

export const SIMULATOR_OPERATIONS: Operation[] = [
  {
    id: 'listSimulators',
    method: 'get',
    path: '/sims',
    tag: 'Simulators',
    summary: 'List the simulators',
    reply: { status: 200, description: 'The simulators, by id.', content: json(arrayOf(ref('Simulator'))) },
    handle: ({ simulators, baseUrl }) => simulators.list().map((live) => describeSimulator(live, baseUrl)),
  },
  {
    id: 'createSimulator',
    method: 'post',
    path: '/sims',
    tag: 'Simulators',
    summary: 'Make a simulator',
    body: {
      schema: 'NewSimulator',
      example: { id: 'lab__acme', type: 'rr', config: { validatePatients: false } },
      explain({ id, type, config = {} }) {
        readSimulatorId(id);
        readSettings(readSimulatorType(type), config);
      },
    },
    reply: {
      status: 201,
      description: 'The simulator, ready for transactions.',
      content: json(ref('Simulator')),
      headers: { Location: "The simulator's path in this API." },
    },
    refusals: { 400: WRONG_BODY, 409: 'The id is taken, or the feed port is in use.' },
    async handle({ context, simulators, contextPath, baseUrl }, { body }) {
      const live = await simulators.create(body.id, body.type, body.config);
      context.header('Location', `${contextPath}/api/sims/${live.simulator.id}`);
      return describeSimulator(live, baseUrl);
    },
  },
  {
    id: 'getSimulator',
    method: 'get',
    path: '/sims/{id}',
    tag: 'Simulators',
    summary: 'Show a simulator',
    parameters: [SIMULATOR_ID],
    reply: { status: 200, description: 'The simulator.', content: json(ref('Simulator')) },
    refusals: { 404: NO_SIMULATOR },
    handle: (call) => describeSimulator(call.simulator(), call.baseUrl),
  },
  {
    id: 'changeSimulator',
    method: 'patch',
    path: '/sims/{id}',
    tag: 'Simulators',
    summary: "Change a simulator's settings",
    description: "A change holds for the next transaction. The config must fit the schema of the simulator's own type.",
    parameters: [SIMULATOR_ID],
    body: {
      schema: 'SimulatorChange',
      example: { config: { eventLog: 'errors', maxEvents: 500 } },
      explain: ({ config }, call) => void readSettings(call.simulator().simulator.type, config),
    },
    reply: { status: 200, description: 'The simulator as it now is.', content: json(ref('Simulator')) },
    refusals: { 400: WRONG_BODY, 404: NO_SIMULATOR, 409: 'The simulator is locked, or the feed port is in use.' },
    async handle(call, { body: { config } }) {
      const { id, type } = call.simulator().simulator;
      await validate(configOf(type), config, () => readSettings(type, config));
      return describeSimulator(await call.simulators.update(id, config), call.baseUrl);
    },
  },
  {
    id: 'deleteSimulator',
    method: 'delete',
    path: '/sims/{id}',
    tag: 'Simulators',
    summary: 'Delete a simulator',
    description: 'Its patients, metadata, documents and events go with it.',
    parameters: [SIMULATOR_ID],
    reply: { status: 204, description: 'It is deleted.' },
    refusals: { 404: NO_SIMULATOR },
    handle: (call) => call.simulators.delete(call.simulator().simulator.id),
  },
  {
    id: 'getSiteFile',
    method: 'get',
    path: '/sims/{id}/site.xml',
    tag: 'Simulators',
    summary: "Get a simulator's site file",
    parameters: [SIMULATOR_ID],
    reply: {
      status: 200,
      description: "Its endpoints, as NIST's toolkit writes a site.",
      content: { mediaType: 'application/xml', schema: { type: 'string' } },
    },
    refusals: { 404: NO_SIMULATOR },
    handle: (call) => writeSite(describeSimulator(call.simulator(), call.baseUrl).site),
  },
];
