import { Query } from '@nestjs/cqrs';
import { IsInt, IsOptional, IsString, Max, Min } from 'class-validator';
import { type FindOperator, MoreThan } from 'typeorm';
import { decodeCursor, type Page, type PageParams } from '../platform/index.js';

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
