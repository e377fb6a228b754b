import { Query } from '@nestjs/cqrs';
import { IsInt, IsOptional, IsString, Max, Min } from 'class-validator';
import { type FindOperator, MoreThan } from 'typeorm';
import { decodeCursor, type Page, pageOf, type PageParams } from '../platform/index.js';

export abstract class PagedQuery<Item> extends Query<Page<Item>> {
  @IsInt() @Min(1) @Max(1000) readonly limit: number;
  @IsOptional() @IsString() readonly after?: string;

  constructor({ limit, after }: PageParams) {
    super();
    this.limit = limit;
    this.after = after;
  }
}

/** The ids that follow a cursor. With none that is all of them, since no id is empty. */
export function idsAfter(after: string | undefined): FindOperator<string> {
  return MoreThan(after ? decodeCursor(after)[0] : '');
}

/** One page of a short list that is in memory, in the byte order of its ids. */
export function pageAmong<Item>(
  items: readonly Item[],
  { limit, after }: PageParams,
  idOf: (item: Item) => string,
): Page<Item> {
  const compare = (one: string, other: string): number =>
    Buffer.compare(Buffer.from(one), Buffer.from(other));
  const last = after ? decodeCursor(after)[0] : '';
  const rest = items.filter((item) => compare(idOf(item), last) > 0);
  rest.sort((one, other) => compare(idOf(one), idOf(other)));
  return pageOf(rest.slice(0, limit + 1), limit, idOf);
}
