import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { IsOptional } from 'class-validator';
import {
  type AppendResult,
  currentContext,
  DomainCommand,
  InvalidInput,
  Personal,
} from '../../event-sourcing/index.js';
import { IsId, IsIdList, IsReason, rule } from '../../fields/index.js';
import { ERASED_REASON, THE_STUDENT } from '../../students/index.js';
import { WAIVABLE_RULES, type WaivableRule } from '../events.js';
import { RegistrationHandler } from './registration-handler.js';

/** For each of `add` and `drop`. A waiver is tagged with all of them, and an event has 100 tags. */
export const MAX_REGISTRATION = 40;

/** The rules to set aside, and why. */
export interface WaiverFields {
  readonly waive?: readonly WaivableRule[] | null;
  readonly reason?: string | null;
}

export interface RegistrationFields extends WaiverFields {
  readonly add?: readonly string[] | null;
  readonly drop?: readonly string[] | null;
}

/** A list of the codes of rules that can be waived. */
export function IsWaivableRules(): PropertyDecorator {
  return rule('isWaivableRules', (value) =>
    Array.isArray(value) && value.every((code) => WAIVABLE_RULES.includes(code as WaivableRule))
      ? undefined
      : `must be a list of these codes: ${WAIVABLE_RULES.join(', ')}`,
  );
}

/** Adds and drops several courses as a whole or not at all. Adding one accepts its offer. */
@DomainCommand('register-courses')
@Personal(THE_STUDENT, { reason: ERASED_REASON })
export class RegisterCourses extends Command<AppendResult> implements RegistrationFields {
  @IsId() readonly studentId: string;
  @IsOptional() @IsIdList(MAX_REGISTRATION) readonly add?: readonly string[] | null;
  @IsOptional() @IsIdList(MAX_REGISTRATION) readonly drop?: readonly string[] | null;
  @IsOptional() @IsWaivableRules() readonly waive?: readonly WaivableRule[] | null;
  @IsOptional() @IsReason() readonly reason?: string | null;

  constructor(studentId: string, { add, drop, waive, reason }: RegistrationFields) {
    super();
    this.studentId = studentId;
    this.add = add;
    this.drop = drop;
    this.waive = waive;
    this.reason = reason;
  }
}

@CommandHandler(RegisterCourses)
export class RegisterCoursesHandler
  extends RegistrationHandler
  implements ICommandHandler<RegisterCourses>
{
  async execute(command: RegisterCourses): Promise<AppendResult> {
    const { studentId, reason } = command;
    const [add, drop, rules] = [command.add ?? [], command.drop ?? [], command.waive ?? []];
    const inBoth = add.find((courseId) => drop.includes(courseId));
    if (inBoth) throw invalid('drop', `drop must not name "${inBoth}", which add names too`);
    if (add.length + drop.length === 0) throw invalid('add', 'add or drop must name a course');
    if (rules.length > 0 && !reason)
      throw invalid('reason', 'reason must say why rules are waived');
    const waiver = reason ? { rules, reason, by: currentContext().actor ?? null } : undefined;
    return this.register({ studentId, add, drop, waiver });
  }
}

function invalid(field: string, message: string): InvalidInput {
  return new InvalidInput([{ field, message }]);
}
