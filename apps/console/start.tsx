// The first page: what is running, and what to try.
import { packageVersion } from '../../core/base/package.ts';
import { grouped } from './format.ts';
import { code, facts, liveFrom, section } from './parts.ts';
import { NoSimulators, simulatorTable } from './simulators/list.tsx';
import { ownSimulators } from './simulators/own.ts';
import type { Visit } from './visit.tsx';
import { Heading } from './widgets.tsx';

const SHOWN_SIMULATORS = 5;

const TOUR: [title: string, text: string, button: string, path: string][] = [
  [
    'Send a document',
    'Feed a patient and submit a document to a simulator. Or point your own client at its endpoints.',
    'Send one',
    '/send',
  ],
  [
    'See what happened',
    'Every message is logged. Each error points at its place in the request.',
    'Open the event log',
    '/events',
  ],
  [
    'Test a system',
    'Run conformance tests against your registry, repository or gateway, or against a simulator.',
    'Run tests',
    '/conformance',
  ],
  [
    'Put it under load',
    'Send transactions at a set rate, and get a report of throughput and latency.',
    'Run a load test',
    '/load',
  ],
];

export function startPage(visit: Visit): Promise<Response> {
  const { cache, simulators } = visit.services;
  const own = ownSimulators(visit);
  const body = (
    <>
      <ol class="tour">
        {TOUR.map(([title, text, button, path], index) => (
          <li>
            <h2>{title}</h2>
            <p>{text}</p>
            <a class={index === 0 ? 'button' : 'button quiet'} href={visit.to(path)}>
              {button}
            </a>
          </li>
        ))}
      </ol>
      {section('simulators', `Simulators of the test session ${visit.session}`, [
        own.length > 0 ? simulatorTable(visit, own.slice(0, SHOWN_SIMULATORS)) : <NoSimulators visit={visit} />,
        own.length > 0 && (
          <p class="pager">
            {own.length > SHOWN_SIMULATORS && (
              <a href={visit.to('/simulators')}>All {grouped(own.length)} simulators</a>
            )}
            <a href={visit.to('/simulators/new')}>Create a simulator</a>
          </p>
        ),
      ])}
      {section(
        'server',
        'This server',
        facts([
          ['Address', code(visit.base)],
          ['Version', packageVersion()],
          ['External Cache', code(cache.root)],
          ['Simulators', `${grouped(simulators.ids().length)} in all test sessions`],
          [
            'For machines',
            <>
              <a href={visit.to('/api')}>The API</a>, <a href={`${visit.root}/health`}>health</a> and{' '}
              <a href={`${visit.root}/metrics`}>metrics</a>
            </>,
          ],
        ]),
      )}
    </>
  );
  const lead =
    'A test bench for IHE XDS: simulators for your clients, and conformance and load tests for your servers.';
  return visit.send({
    title: 'Start',
    header: <Heading title={<>xdskit is running {liveFrom(visit.here())}</>} lead={lead} />,
    body,
  });
}
