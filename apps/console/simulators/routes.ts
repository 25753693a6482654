import type { Route, Visit } from '../visit.tsx';
import { confirm } from '../widgets.tsx';
import { create, createForm } from './create.tsx';
import { endpointsPage } from './endpoints.tsx';
import { listPage } from './list.tsx';
import { saveSettings, settingsPage } from './settings.tsx';

const idIn = (visit: Visit): string => visit.services.simulators.get(visit.param('id')).id;

const ask = (verb: string, consequence: string) => (visit: Visit) =>
  confirm(visit, {
    title: `${verb} ${idIn(visit)}?`,
    consequence,
    button: verb,
    back: visit.to(`/simulators/${idIn(visit)}`),
  });

async function reset(visit: Visit): Promise<Response> {
  await visit.services.simulators.reset(idIn(visit));
  return visit.redirect(`/simulators/${idIn(visit)}`, { done: 'reset' });
}

async function remove(visit: Visit): Promise<Response> {
  const { simulators, sessions } = visit.services;
  await simulators.delete(idIn(visit));
  // A test session that was nothing but this simulator has gone with it.
  return visit.redirect('/simulators', sessions().includes(visit.session) ? {} : { session: undefined });
}

export const SIMULATOR_ROUTES: Route[] = [
  ['GET', '/simulators', listPage],
  ['GET', '/simulators/new', (visit) => createForm(visit)],
  ['POST', '/simulators/new', create],
  ['GET', '/simulators/:id', endpointsPage],
  ['GET', '/simulators/:id/settings', settingsPage],
  ['POST', '/simulators/:id/settings', saveSettings],
  [
    'GET',
    '/simulators/:id/reset',
    ask('Reset', 'Its patients, metadata, documents and events are removed for good. Its settings and addresses stay.'),
  ],
  ['POST', '/simulators/:id/reset', reset],
  [
    'GET',
    '/simulators/:id/delete',
    ask('Delete', 'It is removed for good, with its settings, patients, metadata, documents and events.'),
  ],
  ['POST', '/simulators/:id/delete', remove],
];
