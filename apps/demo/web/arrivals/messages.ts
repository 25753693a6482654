import { html } from 'hono/html';
import type { Visit } from '../../../../core/demo/visit.ts';
import { momentOf } from '../../../console/format.ts';
import type { Html } from '../../../console/page.ts';
import { muted, section } from '../../../console/parts.ts';
import type { ArrivedMessage } from '../../receivers/archive.ts';
import { isPlayed, type Receivers } from '../../receivers/start.ts';
import { wireText } from '../frame.ts';
import { cxOf, type Identity, identitiesOf } from './identities.ts';

const SHOWN = 100;

const MEANINGS: Record<string, string> = {
  'ADT^A01': 'Admit',
  'ADT^A03': 'Discharge',
  'ADT^A04': 'Register a patient',
  'ADT^A08': 'Update',
  'ORM^O01': 'Order',
  'ORU^R01': 'Result',
};

type Message = Pick<ArrivedMessage, 'systemId' | 'time' | 'type' | 'text'>;

async function kept({ archive }: Receivers, identities: Identity[]): Promise<Message[]> {
  const ofId = async (id: string): Promise<Message[]> => {
    // The same number may be another patient's under another authority.
    const own = identities.flatMap((each) => (each.id === id ? each.authority.oid || each.authority.namespace : []));
    const arrivals = await archive.arrivalsOf(id);
    return arrivals.flatMap((each) => (each.kind === 'message' && ['', ...own].includes(each.authority) ? each : []));
  };
  return (await Promise.all([...new Set(identities.map(({ id }) => id))].map(ofId))).flat();
}

function lineOf({ systemId, time, type, text }: Message, index: number): Html {
  const event = type.split('^', 2).join('^');
  const id = /\rPID\|[^|]*\|[^|]*\|([^|^~\r]+)/.exec(text)?.[1];
  return html`<details id="message-${systemId}-${time}-${index}" ${index === 0 && 'open'}>
    <summary class="line">
      <time>${momentOf(time)}</time> <span class="who">${systemId}</span>
      <span class="what"
        ><code>${event}</code> ${MEANINGS[event]} ${id && html`<span class="muted">· ID ${id}</span>`}</span
      >
    </summary>
    ${wireText(text)}
  </details>`;
}

export async function messagesOf(receivers: Receivers, visit: Visit): Promise<Html> {
  const { site, xds } = receivers;
  const identities = identitiesOf(site, visit.registration);
  const registries = site.systems.filter((system) => isPlayed(system) && system.kind === 'registry');
  const systemId = registries.map(({ id }) => id).join(', ');
  const feeds = xds && systemId ? await xds.feedsOf(identities.map(cxOf), visit.time) : [];
  const all = [...(await kept(receivers, identities)), ...feeds.map((feed) => ({ ...feed, systemId }))]
    .filter(({ time }) => time >= visit.time)
    .sort((a, b) => a.time - b.time);
  return section('messages', `HL7 messages that arrived (${all.length})`, [
    all.length > 0 ? html`<div class="folds">${all.slice(0, SHOWN).map(lineOf)}</div>` : muted('None yet.'),
    all.length > SHOWN && muted(`This list is cut to the first ${SHOWN}.`),
    all.length > 0 &&
      registries.length > 0 &&
      feeds.length === 0 &&
      muted(`The event log of ${systemId} has no feed for this patient. It keeps only its latest events.`),
  ]);
}
