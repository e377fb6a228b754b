import { useEffect } from 'react';
import { cache } from './cache.js';
import { isRefusal } from './problem.js';
import { request } from './request.js';
import { Store, useStore } from './store.js';

/** A route whose answer changes whenever the log grows, and how often to ask it. */
export interface LogHead {
  readonly address: string;
  readonly everyMs: number;
}

const TIME_LIMIT_MS = 5000;
/** What depends on the clock or on a background projector changes without a new event. */
const REFRESH_ANYWAY_MS = 15_000;

const connected = new Store(true);

/** Whether the server answered when it was last asked for the head of the log. */
export function useIsConnected(): boolean {
  return useStore(connected);
}

/** Reads all that the page shows again whenever the log has grown, while the tab is in view. */
export function useFollowLog({ address, everyMs }: LogHead): void {
  useEffect(() => {
    const stopped = new AbortController();
    const { signal } = stopped;
    let seen: string | undefined;
    let refreshedAt = Date.now();

    const look = async (): Promise<void> => {
      const head = JSON.stringify(await request(address, { signal, timeLimitMs: TIME_LIMIT_MS }));
      const isDue = !connected.value || Date.now() - refreshedAt > REFRESH_ANYWAY_MS;
      connected.set(true);
      if (head === seen && !isDue) return;
      // A read that is under way may have started before this head, so it needs another round.
      seen = cache.isFetching() > 0 ? undefined : head;
      if (isDue) refreshedAt = Date.now();
      refresh(isDue);
    };
    const follow = async (): Promise<void> => {
      while (!signal.aborted) {
        await new Promise((resolve) => setTimeout(resolve, everyMs));
        if (!document.hidden) await look().catch(() => signal.aborted || connected.set(false));
      }
    };
    connected.set(true);
    void follow();
    return () => stopped.abort();
  }, [address, everyMs]);
}

// A first read that failed is repeated seldom, since its message flickers each time.
function refresh(withFailed: boolean): void {
  void cache.invalidateQueries(
    {
      predicate: ({ meta, state: { data, error } }) =>
        !meta?.paused && (data !== undefined || !error || (withFailed && !isRefusal(error))),
    },
    { cancelRefetch: false },
  );
}
