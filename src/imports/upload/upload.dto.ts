import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsIn, IsOptional, IsString, MaxLength } from 'class-validator';
import { DATE_ORDERS, type DateOrder } from '../rows/dates.js';
import { type KindName, KINDS } from '../rows/kinds.js';

export const ROWS_LISTED = 100;
const FLAG = ['true', 'false'];

export class UploadPath {
  @ApiProperty({ enum: Object.keys(KINDS) }) @IsIn(Object.keys(KINDS)) kind!: KindName;
}

export class UploadParams {
  @ApiPropertyOptional({
    type: Boolean,
    description: 'Bring existing students or courses in line.',
  })
  @IsIn(FLAG)
  @IsOptional()
  update?: string;

  @ApiPropertyOptional({ type: Boolean, description: 'Apply a file that was already imported.' })
  @IsIn(FLAG)
  @IsOptional()
  again?: string;

  @ApiPropertyOptional({ description: 'If it is not UTF-8, UTF-16 or Windows-1252.' })
  @MaxLength(64)
  @IsString()
  @IsOptional()
  encoding?: string;

  @ApiPropertyOptional({
    type: String,
    enum: DATE_ORDERS,
    description: 'For dates like 01/02/2024.',
  })
  @IsIn(DATE_ORDERS)
  @IsOptional()
  dateOrder?: DateOrder;
}

export class RefusedRow {
  @ApiProperty({ type: 'integer', description: 'Where the row starts in the file.' }) line!: number;
  @ApiProperty({ example: 'course_full' }) code!: string;
  @ApiProperty() message!: string;
  @ApiProperty({ type: [String] }) cells!: string[];
}

export class UploadReport {
  @ApiProperty({ type: 'integer' }) rows!: number;
  @ApiProperty({ type: 'integer' }) applied!: number;
  @ApiProperty({ type: 'integer' }) refused!: number;

  @ApiProperty({
    type: 'object',
    additionalProperties: { type: 'integer' },
    description: 'Refusals by code.',
  })
  reasons!: Record<string, number>;

  @ApiProperty({ type: 'integer', description: 'Rows that an interrupted upload had dealt with.' })
  resumedAfter!: number;

  @ApiProperty({ description: 'If so, nothing was applied.' }) alreadyImported!: boolean;
  @ApiProperty() encoding!: string;
  @ApiProperty({ type: [String] }) ignoredColumns!: string[];

  @ApiProperty({ type: [RefusedRow], description: `The first ${ROWS_LISTED}.` })
  refusedRows!: RefusedRow[];

  @ApiProperty({
    type: String,
    nullable: true,
    description: 'All refused rows, to mend and import.',
  })
  refusedCsv!: string | null;
}
