import { CommandBus, QueryBus } from '@nestjs/cqrs';
import {
  Args,
  ArgsType,
  Field,
  Float,
  ID,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { Allow } from 'class-validator';
import { Id, PageArgs, PageOf, WriteResult } from '../../platform/graphql/index.js';
import { ChangeTerm, DefineTerm } from '../terms/term.commands.js';
import { GetTerm, ListTerms } from '../terms/term.queries.js';
import type { TermView } from '../terms/term.view.js';

const nullable = true;

@ObjectType('Term', { description: 'Its dates are ISO 8601 times in UTC.' })
export class TermType implements TermView {
  @Field(() => ID) termId!: string;
  @Field() name!: string;
  @Field() timeZone!: string;
  @Field(() => String, { nullable }) opensAt!: string | null;
  @Field(() => String, { nullable }) addUntil!: string | null;
  @Field(() => String, { nullable }) dropUntil!: string | null;
  @Field(() => String, { nullable }) withdrawUntil!: string | null;
  @Field(() => String, { nullable }) endsAt!: string | null;
  @Field(() => Float, { nullable }) maxCredits!: number | null;
  @Field({ description: 'For `ifMatch`.' }) etag!: string;
}

@ObjectType()
class TermPage extends PageOf(TermType) {}

/** The command that these go into checks them. */
@ArgsType()
class TermArgs {
  @Field(() => ID) @Allow() termId!: string;
  @Field(() => String, { nullable }) @Allow() opensAt?: string | null;
  @Field(() => String, { nullable }) @Allow() addUntil?: string | null;
  @Field(() => String, { nullable }) @Allow() dropUntil?: string | null;
  @Field(() => String, { nullable }) @Allow() withdrawUntil?: string | null;
  @Field(() => String, { nullable }) @Allow() endsAt?: string | null;
  @Field(() => Float, { nullable }) @Allow() maxCredits?: number | null;
}

@ArgsType()
class DefineTermArgs extends TermArgs {
  @Field() @Allow() name!: string;
  @Field() @Allow() timeZone!: string;
}

@ArgsType()
class ChangeTermArgs extends TermArgs {
  @Field(() => String, { nullable }) @Allow() name?: string | null;
  @Field(() => String, { nullable }) @Allow() timeZone?: string | null;
  @Field(() => String, { nullable }) @Allow() ifMatch?: string | null;
}

@Resolver()
export class TermsResolver {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Query(() => TermType, { nullable })
  term(@Id('id') termId: string): Promise<TermType> {
    return this.queries.execute(new GetTerm(termId));
  }

  @Query(() => TermPage, { description: 'Lists terms, by id.' })
  terms(@Args() page: PageArgs): Promise<TermPage> {
    return this.queries.execute(new ListTerms(page));
  }

  @Mutation(() => WriteResult, { description: "A bare date is one in the term's zone." })
  defineTerm(@Args() args: DefineTermArgs): Promise<WriteResult> {
    return this.commands.execute(new DefineTerm(args.termId, args));
  }

  @Mutation(() => WriteResult, { description: 'What is left out stays. Null removes a date.' })
  changeTerm(@Args() args: ChangeTermArgs): Promise<WriteResult> {
    const fields = { ...args, name: args.name ?? undefined, timeZone: args.timeZone ?? undefined };
    return this.commands.execute(new ChangeTerm(args.termId, fields, args.ifMatch ?? undefined));
  }
}
