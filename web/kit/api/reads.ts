import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useSearchParams } from 'react-router';
import { type Parameters, withQuery } from './addresses.js';
import { isRefusal } from './problem.js';
import { request } from './request.js';

export interface Page<Item> {
  readonly items: Item[];
  readonly next: string | null;
}

export type Read<T> = UseQueryResult<T, Error>;

export interface ReadOptions {
  /** Every read follows the log. One of state outside the log also repeats this often, in ms. */
  readonly every?: number;
  /** Stays as it is while the log grows. */
  readonly paused?: boolean;
  readonly enabled?: boolean;
  /** Shows the last answer until the one for a changed address is there. */
  readonly steady?: boolean;
}

export const PAGE_SIZE = 25;
const LARGEST_PAGE = 1000;

export function useRead<T>(address: string, options?: ReadOptions): Read<T> {
  return useLoaded([address], (signal) => request<T>(address, { signal }), options);
}

/** The page of a list that the browser's address names with `after`. */
export function usePage<Item>(
  address: string,
  parameters: Parameters = {},
  options?: ReadOptions,
): Read<Page<Item>> {
  const after = useSearchParams()[0].get('after');
  const page = withQuery(address, { limit: PAGE_SIZE, after, ...parameters });
  return useRead(page, { steady: true, ...options });
}

/** Every item of a list that is short by its nature. */
export function useAll<Item>(address: string, options?: ReadOptions): Read<Item[]> {
  const load = async (signal: AbortSignal): Promise<Item[]> => {
    const items: Item[] = [];
    let after: string | null = null;
    do {
      const next = withQuery(address, { limit: LARGEST_PAGE, after });
      const page: Page<Item> = await request(next, { signal });
      items.push(...page.items);
      after = page.next;
    } while (after !== null);
    return items;
  };
  return useLoaded([address, 'all'], load, options);
}

/** What takes several requests to read. The key names all that it depends on. */
export function useLoaded<T>(
  queryKey: string[],
  load: (signal: AbortSignal) => Promise<T>,
  { every, enabled, steady, paused }: ReadOptions = {},
): Read<T> {
  return useQuery({
    queryKey,
    queryFn: ({ signal }) => load(signal),
    enabled,
    meta: { paused },
    placeholderData: steady ? keepPreviousData : undefined,
    // A first read that failed waits for its button, so that its message does not flicker.
    refetchInterval: ({ state }) =>
      isRefusal(state.error) || (state.error && state.data === undefined) ? false : every,
    refetchOnWindowFocus: ({ state }) => !paused && state.data !== undefined,
  });
}
