// What the console asks of the test kits.
import { actorNamesOf } from '../testkit/docs/actors.ts';
import { cardOf, type TestCard } from '../testkit/docs/cards.ts';
import { indexTests, type KitIndex } from '../testkit/docs/kit-index.ts';
import { type IndexedKit, indexPath, reindex } from '../testkit/docs/reindex.ts';
import { findTest, type KitContext, listTests, searchPath } from '../testkit/kits.ts';
import type { Holdings } from './jobs.ts';
import { readJson } from './run-records.ts';

export type TestIndex = Pick<KitIndex, 'actors' | 'unclaimed'> & { problems: string[] };

export function testIndex(context: KitContext, { cache }: Holdings): TestIndex {
  const kits = searchPath(cache, context);
  const problems: string[] = [];
  const { actors, unclaimed } = indexTests(listTests(kits), actorNamesOf(kits, problems), problems);
  return { actors, unclaimed, problems };
}

/** An id that no kit has gets no card. */
export function testCards({ ids, ...context }: KitContext & { ids: string[] }, { cache }: Holdings): TestCard[] {
  const kits = searchPath(cache, context);
  return ids.flatMap((id) => findTest(kits, id) ?? []).map(cardOf);
}

/** The saved index, which is made anew when that is asked for or there is none. */
export function indexedKits({ isFresh }: { isFresh: boolean }, { cache }: Holdings): IndexedKit[] {
  const saved = isFresh ? undefined : readJson<{ kits?: IndexedKit[] }>(indexPath(cache));
  return saved?.kits ?? reindex(cache);
}
