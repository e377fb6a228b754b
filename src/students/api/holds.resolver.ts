import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Args, ArgsType, Field, ID, Mutation, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { Allow } from 'class-validator';
import { Id, Optional, PageArgs, PageOf, WriteResult } from '../../platform/graphql/index.js';
import { LiftHold } from '../holds/lift-hold.js';
import { type HoldView, ListHolds } from '../holds/list-holds.js';
import { PlaceHold } from '../holds/place-hold.js';

@ObjectType()
class Hold implements HoldView {
  @Field(() => ID) holdId!: string;
  @Field() reason!: string;
  @Field({ description: 'ISO 8601.' }) placedAt!: string;
}

@ObjectType()
class HoldPage extends PageOf(Hold) {}

@ObjectType()
class PlaceHoldResult extends WriteResult {
  @Field(() => ID) holdId!: string;
}

/** The arguments of a list that belongs to one student. */
@ArgsType()
export class StudentPageArgs extends PageArgs {
  @Field(() => ID) @Allow() studentId!: string;
}

@Resolver()
export class HoldsResolver {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Query(() => HoldPage, { description: "A student's holds, by id." })
  holds(@Args() args: StudentPageArgs): Promise<HoldPage> {
    return this.queries.execute(new ListHolds(args.studentId, args));
  }

  @Mutation(() => PlaceHoldResult, { description: 'With no id, one is generated.' })
  placeHold(
    @Id('studentId') studentId: string,
    @Optional('holdId', ID) holdId: string | null,
    @Args('reason') reason: string,
  ): Promise<PlaceHoldResult> {
    return this.commands.execute(new PlaceHold(studentId, holdId ?? undefined, reason));
  }

  @Mutation(() => WriteResult)
  liftHold(@Id('studentId') studentId: string, @Id('holdId') holdId: string): Promise<WriteResult> {
    return this.commands.execute(new LiftHold(studentId, holdId));
  }
}
