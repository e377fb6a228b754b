import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import {
  CREDITS,
  ID,
  IsCredits,
  IsId,
  IsIdList,
  IsReason,
  IsTerm,
  IsTimeOrDate,
  Omittable,
  REASON,
  TERM,
  TIME_OR_DATE,
} from '../../fields/index.js';
import { WriteResponse } from '../../platform/index.js';
import { WAIVABLE_RULES, type WaivableRule } from '../events.js';
import { IsWaivableRules, MAX_REGISTRATION } from '../registration/register-courses.js';
import { ClashView } from '../roster/list-clashes.js';

/** The refusals of adding a course, in the order of their checks. */
export const REFUSALS_OF_ADDING = [
  'course_cancelled',
  'term_ended',
  'enrolment_closed',
  'already_subscribed',
  'student_on_hold',
  'student_course_limit',
  'section_taken',
  'credit_limit',
  'time_clash',
  'section_required',
  'course_full',
];

class WaiverBody {
  @ApiPropertyOptional({
    type: 'string',
    enum: WAIVABLE_RULES,
    isArray: true,
    description: 'The rules to set aside. For registrars and admins.',
    example: [],
  })
  @IsOptional()
  @IsWaivableRules()
  waive?: WaivableRule[] | null;

  @ApiPropertyOptional({ ...REASON, description: 'Why the rules are waived.' })
  @IsOptional()
  @IsReason()
  reason?: string | null;
}

export class SubscribeStudentBody extends WaiverBody {
  @ApiProperty({ ...ID, example: 'ada' }) @IsId() studentId!: string;
}

export class RegistrationBody extends WaiverBody {
  @ApiPropertyOptional({ type: [String], maxItems: MAX_REGISTRATION, example: ['maths'] })
  @IsOptional()
  @IsIdList(MAX_REGISTRATION)
  add?: string[] | null;

  @ApiPropertyOptional({ type: [String], maxItems: MAX_REGISTRATION, example: [] })
  @IsOptional()
  @IsIdList(MAX_REGISTRATION)
  drop?: string[] | null;
}

export class JoinWaitlistBody {
  @ApiProperty({ ...ID, example: 'ada' }) @IsId() studentId!: string;
}

export class SwapCourseBody {
  @ApiProperty(ID) @IsId() fromCourseId!: string;
  @ApiProperty(ID) @IsId() toCourseId!: string;
}

/** It replaces both: what is left out is the term's again. */
export class AllowanceBody {
  @ApiPropertyOptional({ ...TIME_OR_DATE, example: '2030-01-07T09:00:00-05:00' })
  @IsOptional()
  @IsTimeOrDate()
  opensAt?: string | null;

  @ApiPropertyOptional({ ...CREDITS, nullable: true, example: 21 })
  @IsOptional()
  @IsCredits()
  maxCredits?: number | null;
}

export class ChangeCourseResponse extends WriteResponse {
  @ApiPropertyOptional({ type: [ClashView], description: 'With `meetings`: who now has a clash.' })
  clashes?: ClashView[];
}

export class OpeningDayParams {
  @ApiPropertyOptional({ ...TERM, description: 'Ranks only the courses of this term.' })
  @Omittable()
  @IsTerm()
  term?: string;
}
