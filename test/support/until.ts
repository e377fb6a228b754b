import { setTimeout as delay } from 'node:timers/promises';

/** Polls until `condition` gives a truthy value, and returns it. */
export async function until<T>(condition: () => T | Promise<T>, limitMs = 20_000) {
  const deadline = Date.now() + limitMs;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Still false after ${limitMs} ms: ${condition}`);
    await delay(10);
  }
}
