/** Gives each expectation an item of its own, and returns what is left on both sides. */
export function pairUp<Item, Expectation>(
  items: readonly Item[],
  expectations: readonly Expectation[],
  fits: (item: Item, expectation: Expectation) => boolean,
): { missing: Expectation[]; extra: Item[] } {
  const holders = new Map<number, Expectation>();
  // A loose expectation gives way when it holds the only item that fits a stricter one.
  const place = (expectation: Expectation, tried: Set<number>): boolean =>
    items.some((item, index) => {
      if (tried.has(index) || !fits(item, expectation)) return false;
      tried.add(index);
      if (holders.has(index) && !place(holders.get(index) as Expectation, tried)) return false;
      holders.set(index, expectation);
      return true;
    });
  const missing = expectations.filter((expectation) => !place(expectation, new Set()));
  return { missing, extra: items.filter((_, index) => !holders.has(index)) };
}
