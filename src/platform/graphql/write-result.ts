import { Field, ObjectType } from '@nestjs/graphql';
import { GraphQLScalarType } from 'graphql';

export const Position = new GraphQLScalarType({
  name: 'Position',
  description: 'A place in the event log: a whole number, which can outgrow `Int`.',
});

@ObjectType({ description: 'What every mutation answers, after its commit.' })
export class WriteResult {
  @Field(() => Position, { description: "The position of the write's last event." })
  position!: number;
}
