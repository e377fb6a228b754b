import type { Type } from '@nestjs/common';
import { ArgsType, Field, Int, ObjectType } from '@nestjs/graphql';
import { Transform } from 'class-transformer';
import { Allow } from 'class-validator';
import type { Page } from '../../event-sourcing/index.js';

export const PAGE_SIZE = { default: 100, max: 1000 } as const;

const nullAsLeftOut = Transform(({ value }: { value: unknown }) => value ?? undefined);

/** The arguments of every list. The query that they go into checks them. */
@ArgsType()
export class PageArgs {
  @Field(() => Int, { description: `From 1 to ${PAGE_SIZE.max}.` })
  @Allow()
  limit: number = PAGE_SIZE.default;

  @Field(() => String, { nullable: true, description: 'The `next` of the page before.' })
  @Allow()
  after?: string;
}

@ArgsType()
export class SearchArgs extends PageArgs {
  @Field(() => String, {
    nullable: true,
    description: 'Keeps the names that hold this text, whatever their letter case and accents.',
  })
  @nullAsLeftOut
  @Allow()
  search?: string;

  @Field(() => String, {
    nullable: true,
    description:
      'Words, in any order, each in the name, id or address. An exact id or name comes first.',
  })
  @nullAsLeftOut
  @Allow()
  q?: string;
}

export function PageOf<Item>(item: Type<Item>): Type<Page<Item>> {
  @ObjectType({ isAbstract: true })
  class AbstractPage {
    @Field(() => [item]) items!: Item[];

    @Field(() => String, {
      nullable: true,
      description: 'The `after` of the next page, or null on the last one.',
    })
    next!: string | null;
  }
  return AbstractPage;
}
