import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import {
  CAPACITY,
  ID,
  IsCapacity,
  IsId,
  IsName,
  IsTerm,
  IsTime,
  NAME,
  TERM,
  TIME,
} from '../../fields/index.js';
import { WriteResponse } from '../../platform/index.js';

export class DefineCourseBody {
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
    nullable: true,
    description: "A student's limit of courses applies per term. It cannot change later.",
  })
  @IsOptional()
  @IsTerm()
  term?: string | null;

  @ApiPropertyOptional({
    ...TIME,
    nullable: true,
    description: 'Enrolment is open from this time.',
  })
  @IsOptional()
  @IsTime()
  opensAt?: string | null;

  @ApiPropertyOptional({
    ...TIME,
    nullable: true,
    description: 'Enrolment and the waitlist end at this time.',
  })
  @IsOptional()
  @IsTime()
  closesAt?: string | null;
}

export class DefineCourseResponse extends WriteResponse {
  @ApiProperty(ID) courseId!: string;
}

export class RenameCourseBody {
  @ApiProperty(NAME) @IsName() name!: string;
}

export class ChangeCourseCapacityBody {
  @ApiProperty(CAPACITY) @IsCapacity() capacity!: number;
}
