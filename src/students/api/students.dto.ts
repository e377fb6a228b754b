import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import {
  EMAIL,
  ID,
  IsEmailAddress,
  IsId,
  IsName,
  IsReason,
  NAME,
  Omittable,
  REASON,
} from '../../fields/index.js';
import { WriteResponse } from '../../platform/index.js';

export class RegisterStudentBody {
  @ApiPropertyOptional({ ...ID, description: 'Generated when left out.', example: 'ada' })
  @IsOptional()
  @IsId()
  studentId?: string;

  @ApiProperty({ ...NAME, example: 'Ada Lovelace' })
  @IsName()
  name!: string;

  @ApiPropertyOptional({ ...EMAIL, nullable: true, description: 'Unique in any letter case.' })
  @IsOptional()
  @IsEmailAddress()
  email?: string | null;
}

export class RegisterStudentResponse extends WriteResponse {
  @ApiProperty(ID) studentId!: string;
}

export class ChangeStudentBody {
  @ApiPropertyOptional(NAME)
  @Omittable()
  @IsName()
  name?: string;

  @ApiPropertyOptional({ ...EMAIL, nullable: true, description: 'Null removes the address.' })
  @IsOptional()
  @IsEmailAddress()
  email?: string | null;
}

export class PlaceHoldBody {
  @ApiPropertyOptional({ ...ID, description: 'Generated when left out.', example: 'fees' })
  @IsOptional()
  @IsId()
  holdId?: string;

  @ApiProperty({ ...REASON, description: 'The student sees it.', example: 'Unpaid fees' })
  @IsReason()
  reason!: string;
}

export class PlaceHoldResponse extends WriteResponse {
  @ApiProperty(ID) holdId!: string;
}
