import { PlayFailed } from './play-failed.js';
import type { Act } from './script.js';

/** The indexes of an act's steps in the order in which they run, or all of them together. */
export type Order = readonly number[] | 'at once';

const MOST_RACERS = 5;
const MOST_RUNS = 1_000;

/** Every way to run the acts: one order for each. Without a race there is one way. */
export function ordersOf(acts: readonly Act[]): Order[][] {
  let ways: Order[][] = [[]];
  for (const { when, racing } of acts) {
    if (racing && (when.length < 2 || when.length > MOST_RACERS)) {
      throw new PlayFailed(`A race takes 2 to ${MOST_RACERS} steps, not ${when.length}.`);
    }
    const indexes = [...when.keys()];
    const orders: Order[] = racing ? [...permutations(indexes), 'at once'] : [indexes];
    ways = ways.flatMap((way) => orders.map((order) => [...way, order]));
    if (ways.length > MOST_RUNS) {
      throw new PlayFailed(`The races of this play have over ${MOST_RUNS} orders. Split the play.`);
    }
  }
  return ways;
}

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) =>
    permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

export function describeOrder(order: Order): string {
  if (order === 'at once') return 'With all steps of the race sent at once';
  return `With the steps of the race in the order ${order.map((index) => index + 1).join(', ')}`;
}
