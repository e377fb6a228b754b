import { cache } from '../api/cache.js';
import { Store, useStore } from '../api/store.js';

/** Longer than the gap in a double tap. */
const SETTLE_MS = 600;
const REFRESH_WAIT_MS = 2000;

const unsettled = new Store(0);
let usesPointer = false;
addEventListener('pointerdown', () => (usesPointer = true), true);
addEventListener('keydown', () => (usesPointer = false), true);

/**
 * Whether a tap may still rearrange the page, or just has. Buttons take no tap meanwhile, since a
 * second one would hit whatever has moved under the finger.
 */
export function useIsUnsettled(): boolean {
  return useStore(unsettled) > 0;
}

/** Makes a change, and reads the page again: a refusal too suggests that it is out of date. */
export async function attempt<T>(change: () => Promise<T>): Promise<T> {
  const taps = usesPointer ? 1 : 0;
  unsettled.set(unsettled.value + taps);
  try {
    return await change();
  } finally {
    // A server that is away must not hold back the message that says so.
    const patience = new Promise((resolve) => setTimeout(resolve, REFRESH_WAIT_MS));
    await Promise.race([cache.invalidateQueries(), patience]);
    setTimeout(() => unsettled.set(unsettled.value - taps), SETTLE_MS);
  }
}
