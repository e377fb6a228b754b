import { setTimeout as delay } from 'node:timers/promises';

export const refusal = (code) => Object.assign(new Error(code), { code });

/** Retries a lost race: at once the first time, then with jittered backoff. */
export async function retryConflicts(isConflict, deadline, attempt) {
  for (let tries = 0; performance.now() < deadline; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!isConflict(error)) throw error;
      if (tries > 0) await delay(Math.random() * Math.min(2 ** tries, 250));
    }
  }
  return 'abandoned';
}
