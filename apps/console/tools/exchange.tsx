import type { Exchange } from '../../../core/inspect/exchanges.ts';
import { judgedView } from '../message/log.tsx';
import { messageView } from '../message/view.tsx';
import type { Html } from '../page.ts';
import type { Visit } from '../visit.tsx';

/** What the other system found wrong, and the two messages. */
export async function exchangeView(
  visit: Visit,
  { findings, request = { body: '' }, response }: Exchange,
): Promise<Html> {
  const [log, sent] = await judgedView(visit, 'Errors and warnings', {
    ...request,
    id: 'request',
    title: 'Request',
    log: findings,
  });
  return (
    <>
      {findings.length > 0 && log}
      {sent}
      {response && (await messageView(visit, { ...response, id: 'response', title: 'Response' }))}
    </>
  );
}
