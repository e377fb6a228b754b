import { CommandBus } from '@nestjs/cqrs';
import { Mutation, Resolver } from '@nestjs/graphql';
import { Id, WriteResult } from '../../platform/graphql/index.js';
import { JoinWaitlist } from '../waitlist/join-waitlist.command.js';
import { LeaveWaitlist } from '../waitlist/leave-waitlist.command.js';

@Resolver()
export class WaitlistsResolver {
  constructor(private readonly commands: CommandBus) {}

  @Mutation(() => WriteResult)
  joinWaitlist(
    @Id('studentId') studentId: string,
    @Id('courseId') courseId: string,
  ): Promise<WriteResult> {
    return this.commands.execute(new JoinWaitlist(studentId, courseId));
  }

  @Mutation(() => WriteResult, { description: 'This also declines an offer.' })
  leaveWaitlist(
    @Id('studentId') studentId: string,
    @Id('courseId') courseId: string,
  ): Promise<WriteResult> {
    return this.commands.execute(new LeaveWaitlist(studentId, courseId));
  }
}
