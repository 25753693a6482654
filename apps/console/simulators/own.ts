import { sessionOf } from '../../../core/catalog/simulator.ts';
import type { Visit } from '../visit.tsx';

/** The ids of the simulators of a visit's test session. */
export const ownSimulators = ({ services, session }: Pick<Visit, 'services' | 'session'>): string[] =>
  services.simulators.ids().filter((id) => id.startsWith(session) && sessionOf(id) === session);
