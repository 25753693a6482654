import { endpointsOf, hasActor, hasFeed, type SimulatorType } from '../../../core/catalog/actors.ts';
import { FEED, LINK_CHANGE, TRANSACTIONS, WADO } from '../../../core/catalog/transactions.ts';

const NAMES = new Map(
  [...Object.entries(TRANSACTIONS), ...[FEED, LINK_CHANGE, WADO].map((other) => [other.short, other] as const)].map(
    ([short, { id, name }]) => [short, `${name} (${id})`],
  ),
);

/** `short` is an event's `transaction`. */
export const transactionName = (short: string): string => NAMES.get(short) ?? short;

/** Those that a type of simulator receives. */
export const transactionsOf = (type: SimulatorType): string[] => [
  ...new Set([
    ...(hasFeed(type) ? [FEED.short, LINK_CHANGE.short] : []),
    ...endpointsOf(type).map(({ transaction }) => transaction),
    ...(hasActor(type, 'ids') ? [WADO.short] : []),
  ]),
];
