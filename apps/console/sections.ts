import { SESSION_ROUTES } from './sessions.tsx';
import { SIMULATOR_ROUTES } from './simulators/routes.ts';
import type { Route } from './visit.tsx';

export const ROUTES: Route[] = [...SESSION_ROUTES, ...SIMULATOR_ROUTES];
