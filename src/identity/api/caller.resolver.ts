import { QueryBus } from '@nestjs/cqrs';
import { Field, ID, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { enumOf } from '../../platform/graphql/index.js';
import { type Role, ROLES } from '../../platform/index.js';
import type { CallerView } from '../directory/account.view.js';
import { GetCaller } from '../directory/get-caller.query.js';

const RoleEnum = enumOf('Role', ROLES);

@ObjectType('Caller')
class CallerType implements CallerView {
  @Field() actor!: string;
  @Field(() => ID, { nullable: true, description: 'Null for the admin token.' }) accountId!:
    string | null;
  @Field(() => String, { nullable: true }) username!: string | null;
  @Field(() => [RoleEnum]) roles!: readonly Role[];
  @Field(() => ID, { nullable: true }) studentId!: string | null;
}

@Resolver()
export class CallerResolver {
  constructor(private readonly queries: QueryBus) {}

  @Query(() => CallerType, { description: 'Whose token this is.' })
  me(): Promise<CallerView> {
    return this.queries.execute(new GetCaller());
  }
}
