import { DOCUMENT_ROUTES } from './documents/page.tsx';
import { EVENT_ROUTES } from './events/event.tsx';
import { PATIENT_ROUTES } from './inspector/patients.tsx';
import { SESSION_ROUTES } from './sessions.tsx';
import { SIMULATOR_ROUTES } from './simulators/routes.ts';
import type { Route } from './visit.tsx';

export const ROUTES: Route[] = [
  ...SESSION_ROUTES,
  ...SIMULATOR_ROUTES,
  ...PATIENT_ROUTES,
  ...EVENT_ROUTES,
  ...DOCUMENT_ROUTES,
];
