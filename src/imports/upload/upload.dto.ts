import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsIn, IsOptional, IsString, MaxLength } from 'class-validator';
import { CAPACITY, IsName, NAME } from '../../fields/index.js';
import { RefusedRow, ROWS_LISTED } from '../import-file/refused-rows.js';
import { ImportOutcome } from '../import-file/report.js';
import { DATE_ORDERS, type DateOrder } from '../rows/dates.js';
import { type KindName, KINDS } from '../rows/kinds.js';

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

  @ApiPropertyOptional({
    type: [String],
    description: 'OURS=THEIRS: reads a column from one of another name.',
  })
  @MaxLength(512, { each: true })
  @IsString({ each: true })
  @IsOptional()
  column?: string | string[];

  @ApiPropertyOptional({ ...CAPACITY, description: 'For courses whose file gives none.' })
  @IsString()
  @IsOptional()
  capacity?: string;

  @ApiPropertyOptional({ type: Boolean, description: "Check the rows' fields, and store nothing." })
  @IsIn(FLAG)
  @IsOptional()
  dryRun?: string;

  @ApiPropertyOptional({
    type: Boolean,
    description:
      'Keep the refused rows among the past imports, and go on if the connection is lost.',
  })
  @IsIn(FLAG)
  @IsOptional()
  keep?: string;

  @ApiPropertyOptional({ ...NAME, description: 'Shown among the past imports.' })
  @IsName()
  @IsOptional()
  fileName?: string;
}

/** The answer to an upload. */
export class UploadReport extends ImportOutcome {
  @ApiProperty({ type: [RefusedRow], description: `The first ${ROWS_LISTED}.` })
  refusedRows!: RefusedRow[];

  @ApiProperty({
    type: String,
    nullable: true,
    description: 'All refused rows, to mend and import.',
  })
  refusedCsv!: string | null;
}
