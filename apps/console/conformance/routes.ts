import { runRoutes } from '../runs/routes.ts';
import type { Route } from '../visit.tsx';
import { chooserPage } from './chooser.tsx';
import { kitsPage, reindex } from './kits.tsx';
import { listPage } from './list.tsx';
import { runPage } from './run-page.tsx';
import { RESULT_FILES, start } from './start.tsx';
import { STEP_TABS, stepPage } from './step-page.tsx';
import { sendLog, testPage } from './test-page.tsx';

const TEST = '/conformance/runs/:run/tests/:test';

export const CONFORMANCE_ROUTES: Route[] = [
  ['GET', '/conformance', chooserPage],
  ['POST', '/conformance/run', (visit) => start(visit, 'run')],
  ['POST', '/conformance/setup', (visit) => start(visit, 'setup')],
  ['POST', '/conformance/judge', (visit) => start(visit, 'judge')],
  ['GET', '/conformance/kits', kitsPage],
  ['POST', '/conformance/kits', reindex],
  ['GET', '/conformance/runs', listPage],
  ['GET', '/conformance/runs/:run', runPage],
  ['GET', TEST, testPage],
  ['GET', `${TEST}/:section/log.xml`, sendLog],
  ...Object.entries(STEP_TABS).map(([end, tab]): Route => [
    'GET',
    `${TEST}/:section/:step${end}`,
    (visit) => stepPage(visit, end, tab),
  ]),
  ...runRoutes('conformance', Object.keys(RESULT_FILES)),
];
