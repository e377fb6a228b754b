import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { AppendResult } from '../../event-sourcing/index.js';
import { RegistrationHandler } from '../registration/registration-handler.js';
import { SwapCourse } from './swap-course.command.js';

@CommandHandler(SwapCourse)
export class SwapCourseHandler extends RegistrationHandler implements ICommandHandler<SwapCourse> {
  execute({ studentId, fromCourseId, toCourseId }: SwapCourse): Promise<AppendResult> {
    return this.register({ studentId, add: [toCourseId], drop: [fromCourseId], isSwap: true });
  }
}
