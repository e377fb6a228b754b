import { Command } from '@nestjs/cqrs';
import { IsInt, IsOptional, Max, Min } from 'class-validator';
import { IsCredits, IsId, IsIdList, IsTime } from '../fields/index.js';
import { MAX_INSTRUCTORS, MAX_WAITLIST, type WantedFields } from './details.js';
import { IsMeetings, type Meeting } from './meetings.js';

/** A command that sets a course's window and details. What is left out stays, and null removes. */
export abstract class CourseFieldsCommand<Result> extends Command<Result> implements WantedFields {
  @IsOptional() @IsTime() readonly opensAt?: string | null;
  @IsOptional() @IsTime() readonly closesAt?: string | null;
  @IsOptional() @IsCredits() readonly credits?: number | null;
  @IsOptional() @IsMeetings() readonly meetings?: readonly Meeting[] | null;
  @IsOptional() @IsId() readonly sectionOf?: string | null;
  @IsOptional() @IsId() readonly requires?: string | null;
  @IsOptional() @IsIdList(MAX_INSTRUCTORS) readonly instructors?: readonly string[] | null;
  @IsOptional() @Max(MAX_WAITLIST) @Min(0) @IsInt() readonly waitlistLimit?: number | null;

  constructor(fields: WantedFields) {
    super();
    this.opensAt = fields.opensAt;
    this.closesAt = fields.closesAt;
    this.credits = fields.credits;
    this.meetings = fields.meetings;
    this.sectionOf = fields.sectionOf;
    this.requires = fields.requires;
    this.instructors = fields.instructors;
    this.waitlistLimit = fields.waitlistLimit;
  }
}
