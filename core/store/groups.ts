/**
 * Gathers items by a key until their transaction begins, and then has `work` do them all in it. `transact` is a store's
 * `commit` or `write`, so a throw undoes and fails the whole group.
 */
export function grouping<Item, Result>(
  transact: <T>(work: () => T) => Promise<T>,
  work: (items: Item[]) => Result[],
): (key: number, item: Item) => Promise<Result> {
  const open = new Map<number, { items: Item[]; results: Promise<Result[]> }>();
  function begin(key: number, items: Item[]): Promise<Result[]> {
    const shut = (): void => void (open.get(key)?.items === items && open.delete(key));
    // A transaction may fail before it has begun.
    const results = transact(() => (shut(), work(items))).finally(shut);
    open.set(key, { items, results });
    return results;
  }
  return async (key, item) => {
    const group = open.get(key);
    const index = group ? group.items.push(item) - 1 : 0;
    return (await (group?.results ?? begin(key, [item])))[index] as Result;
  };
}
