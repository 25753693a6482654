import { runRoutes } from '../runs/routes.ts';
import type { Route } from '../visit.tsx';
import { comparePage } from './compare.tsx';
import { formPage, start } from './form.tsx';
import { listPage } from './list.tsx';
import { REPORT_FILES, runPage } from './run-page.tsx';

export const LOAD_ROUTES: Route[] = [
  ['GET', '/load', formPage],
  ['POST', '/load', start],
  ['GET', '/load/runs', listPage],
  ['GET', '/load/runs/:run', runPage],
  ['GET', '/load/compare', comparePage],
  ...runRoutes('load', Object.keys(REPORT_FILES)),
];
