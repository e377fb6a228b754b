import { applyDecorators } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import {
  CREDITS,
  IsCredits,
  IsName,
  IsTerm,
  IsTimeOrDate,
  IsTimeZone,
  NAME,
  Omittable,
  TERM,
  TIME_OR_DATE,
} from '../../fields/index.js';
import { WriteResponse } from '../../platform/index.js';

function TermDate(meaning: string): PropertyDecorator {
  const description = `${meaning} A time with its offset, or a date in the term's zone.`;
  return applyDecorators(
    ApiPropertyOptional({ ...TIME_OR_DATE, description, example: null }),
    IsOptional(),
    IsTimeOrDate(),
  );
}

class TermDatesBody {
  @TermDate('Registration opens.') opensAt?: string | null;
  @TermDate('Adding ends.') addUntil?: string | null;
  @TermDate('After this, a drop is recorded as withdrawn.') dropUntil?: string | null;
  @TermDate('Dropping ends.') withdrawUntil?: string | null;
  @TermDate('The term is frozen.') endsAt?: string | null;

  @ApiPropertyOptional({ ...CREDITS, nullable: true, example: 18 })
  @IsOptional()
  @IsCredits()
  maxCredits?: number | null;
}

export class DefineTermBody extends TermDatesBody {
  @ApiProperty({ ...TERM, example: 'spring' }) @IsTerm() termId!: string;
  @ApiProperty({ ...NAME, example: 'Spring' }) @IsName() name!: string;
  @ApiProperty({ example: 'America/New_York' }) @IsTimeZone() timeZone!: string;
}

export class DefineTermResponse extends WriteResponse {
  @ApiProperty(TERM) termId!: string;
}

/** What is left out stays, and null removes a date or the limit. */
export class ChangeTermBody extends TermDatesBody {
  @ApiPropertyOptional(NAME) @Omittable() @IsName() name?: string;

  @ApiPropertyOptional({ example: 'America/New_York', description: 'It moves no stored date.' })
  @Omittable()
  @IsTimeZone()
  timeZone?: string;
}
