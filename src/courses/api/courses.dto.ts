import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsInt, IsOptional, Max, Min } from 'class-validator';
import {
  CAPACITY,
  CREDITS,
  ID,
  IsCapacity,
  IsCredits,
  IsId,
  IsIdList,
  IsName,
  IsTerm,
  IsTime,
  NAME,
  Omittable,
  TERM,
  TIME,
} from '../../fields/index.js';
import { WriteResponse } from '../../platform/index.js';
import { MeetingView } from '../catalogue/course.view.js';
import { MAX_INSTRUCTORS, MAX_WAITLIST, type WantedFields } from '../details.js';
import { IsMeetings, MAX_MEETINGS, type Meeting } from '../meetings.js';

const nullable = true;

class CourseFieldsBody implements WantedFields {
  @ApiPropertyOptional({ ...TIME, nullable, description: 'Enrolment is open from this time.' })
  @IsOptional()
  @IsTime()
  opensAt?: string | null;

  @ApiPropertyOptional({ ...TIME, nullable, description: 'Enrolment and the waitlist end then.' })
  @IsOptional()
  @IsTime()
  closesAt?: string | null;

  @ApiPropertyOptional({ ...CREDITS, nullable })
  @IsOptional()
  @IsCredits()
  credits?: number | null;

  @ApiPropertyOptional({ type: [MeetingView], maxItems: MAX_MEETINGS, nullable })
  @IsOptional()
  @IsMeetings()
  meetings?: Meeting[] | null;

  @ApiPropertyOptional({ ...ID, nullable, description: 'A student holds one such in a term.' })
  @IsOptional()
  @IsId()
  sectionOf?: string | null;

  @ApiPropertyOptional({ ...ID, nullable, description: 'The `sectionOf` of a course to hold too.' })
  @IsOptional()
  @IsId()
  requires?: string | null;

  @ApiPropertyOptional({ type: [String], nullable, description: 'Account ids.' })
  @IsOptional()
  @IsIdList(MAX_INSTRUCTORS)
  instructors?: string[] | null;

  @ApiPropertyOptional({ type: 'integer', minimum: 0, maximum: MAX_WAITLIST, nullable })
  @IsOptional()
  @Max(MAX_WAITLIST)
  @Min(0)
  @IsInt()
  waitlistLimit?: number | null;
}

export class DefineCourseBody extends CourseFieldsBody {
  @ApiPropertyOptional({ ...ID, description: 'Generated when left out.', example: 'maths' })
  @IsOptional()
  @IsId()
  courseId?: string;

  @ApiProperty({ ...NAME, example: 'Mathematics' })
  @IsName()
  name!: string;

  @ApiProperty({ ...CAPACITY, example: 30 })
  @IsCapacity()
  capacity!: number;

  @ApiPropertyOptional({
    ...TERM,
    nullable,
    description: "A student's limit of courses applies per term. It cannot change later.",
  })
  @IsOptional()
  @IsTerm()
  term?: string | null;
}

export class DefineCourseResponse extends WriteResponse {
  @ApiProperty(ID) courseId!: string;
}

/** What is left out stays, and null removes a value. */
export class ChangeCourseBody extends CourseFieldsBody {
  @ApiPropertyOptional(NAME) @Omittable() @IsName() name?: string;
}

export class ChangeCourseCapacityBody {
  @ApiProperty(CAPACITY) @IsCapacity() capacity!: number;
}
