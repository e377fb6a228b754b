import type { Page, PageParams } from '../platform/index.js';

/** The highest `limit` of a list. */
export const LARGEST_PAGE = 1000;

/** The items of a whole list, a page at a time. */
export async function* everyPage<Item>(
  read: (page: PageParams) => Promise<Page<Item>>,
): AsyncGenerator<Item[]> {
  let after: string | undefined;
  do {
    const { items, next } = await read({ limit: LARGEST_PAGE, after });
    yield items;
    after = next ?? undefined;
  } while (after !== undefined);
}
