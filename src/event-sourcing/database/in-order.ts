/** The end of some work, or `undefined` if it has ended already. */
export type Pending = PromiseLike<unknown> | undefined;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** What an async function would give for something thrown. */
export function rejection(thrown: unknown): Promise<never> {
  // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as thrown
  return Promise.reject(thrown);
}

/**
 * Runs `work` for each item, one after the other. It is a loop with `await` that makes no promise
 * for work that is synchronous: under async hooks, promises are the largest cost of inline code.
 */
export function inOrder<Item>(
  items: readonly Item[],
  work: (item: Item) => unknown,
  from = 0,
): Pending {
  for (let index = from; index < items.length; index++) {
    const result = work(items[index] as Item);
    if (!isThenable(result)) continue;
    return index === items.length - 1 ? result : result.then(() => inOrder(items, work, index + 1));
  }
  return undefined;
}
