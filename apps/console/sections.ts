import { apiPage } from './api.tsx';
import { CONFORMANCE_ROUTES } from './conformance/routes.ts';
import { DOCUMENT_ROUTES } from './documents/page.tsx';
import { EVENT_ROUTES } from './events/event.tsx';
import { PATIENT_ROUTES } from './inspector/patients.tsx';
import { LOAD_ROUTES } from './load/routes.ts';
import { SESSION_ROUTES } from './sessions.tsx';
import { SIMULATOR_ROUTES } from './simulators/routes.ts';
import { SITE_ROUTES } from './sites/routes.tsx';
import { QUERY_ROUTES } from './tools/query.tsx';
import { SEND_ROUTES } from './tools/send.tsx';
import { VALIDATE_ROUTES } from './tools/validate.tsx';
import type { Route } from './visit.tsx';

export const ROUTES: Route[] = [
  ...SESSION_ROUTES,
  ...SIMULATOR_ROUTES,
  ...PATIENT_ROUTES,
  ...EVENT_ROUTES,
  ...DOCUMENT_ROUTES,
  ...SEND_ROUTES,
  ...QUERY_ROUTES,
  ...VALIDATE_ROUTES,
  ...SITE_ROUTES,
  ...CONFORMANCE_ROUTES,
  ...LOAD_ROUTES,
  ['GET', '/api', apiPage],
];
