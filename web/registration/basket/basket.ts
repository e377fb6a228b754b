import { Store, useStore } from '../../kit/api/store.js';
import { onTokenChange } from '../../kit/api/token.js';

/** The ids of the courses that a student plans to add and to drop in one registration. */
export interface Basket {
  readonly add: readonly string[];
  readonly drop: readonly string[];
}

const KEY = 'rollbook:basket';
const EMPTY: Basket = { add: [], drop: [] };
const basket = new Store(
  JSON.parse(sessionStorage.getItem(KEY) ?? JSON.stringify(EMPTY)) as Basket,
);
basket.subscribe(() => {
  if (basket.value === EMPTY) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, JSON.stringify(basket.value));
});

export function useBasket(): Basket {
  return useStore(basket);
}

export function plan(list: keyof Basket, courseId: string, isWanted: boolean): void {
  const others = basket.value[list].filter((other) => other !== courseId);
  basket.set({ ...basket.value, [list]: isWanted ? [...others, courseId] : others });
}

/** Takes a course out of the plan once it has been added or dropped, in whatever way. */
export function unplan(courseId: string): void {
  plan('add', courseId, false);
  plan('drop', courseId, false);
}

onTokenChange(() => basket.set(EMPTY));
