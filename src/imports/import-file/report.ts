import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';

const WARNINGS = [
  'encoding_guessed',
  'encoding_wrong',
  'column_unread',
  'role_ignored',
  'unnamed_column',
  'similar_terms',
  'similar_sections',
  'several_terms',
  'changed_since',
] as const;

/** Something that refuses no row, but that a person should look at. */
export class ImportWarning {
  @ApiProperty({ type: 'string', enum: WARNINGS }) code!: (typeof WARNINGS)[number];
  @ApiProperty() message!: string;
}

/** One of a file's first rows, as it was read. */
export class PreviewRow {
  @ApiProperty({ type: 'integer' }) line!: number;

  @ApiProperty({
    type: 'object',
    additionalProperties: { type: 'string' },
    description: 'By our column names.',
  })
  values!: Record<string, string>;

  @ApiProperty({ type: 'string', enum: ['valid', 'skipped', 'refused'] })
  outcome!: 'valid' | 'skipped' | 'refused';

  @ApiProperty({ type: String, nullable: true, description: 'Why it is refused.' })
  message!: string | null;
}

/** What became of a file. The counts cover all of it, also when earlier runs did a part. */
export class ImportOutcome {
  @ApiProperty({ type: 'integer' }) rows!: number;
  @ApiProperty({ type: 'integer' }) applied!: number;
  @ApiProperty({ type: 'integer' }) refused!: number;
  @ApiProperty({ type: 'integer', description: 'Rows of teachers and other roles.' })
  skipped!: number;

  @ApiProperty({
    type: 'object',
    additionalProperties: { type: 'integer' },
    description: 'Refusals by code.',
  })
  reasons!: Record<string, number>;

  @ApiProperty({ type: 'integer', description: 'Rows that an interrupted run had dealt with.' })
  resumedAfter!: number;

  @ApiProperty({ description: 'If so, nothing was applied.' }) alreadyImported!: boolean;

  @ApiProperty({ description: 'If so, only fields were checked: the rules were not tried.' })
  dryRun!: boolean;

  @ApiPropertyOptional({ description: 'In a dry run, says so in words.' }) note?: string;

  @ApiProperty() encoding!: string;
  @ApiProperty() delimiter!: string;

  @ApiProperty({ type: String, nullable: true, description: 'Whose column names the file has.' })
  format!: string | null;

  @ApiProperty({ type: [String] }) ignoredColumns!: string[];
  @ApiProperty({ type: [ImportWarning] }) warnings!: ImportWarning[];

  @ApiProperty({ type: [PreviewRow], description: 'The first rows, in a dry run.' })
  preview!: PreviewRow[];

  @ApiProperty({ type: 'integer', nullable: true, description: 'Among the past imports.' })
  importId!: number | null;
}

/** The outcome, with the first refusal for each reason. */
export interface ImportReport extends ImportOutcome {
  readonly examples: Record<string, { line?: number; message: string }>;
  /** In a dry run, the first hundred rows that have bad fields. */
  readonly badRows?: readonly { line?: number; message: string }[];
}
