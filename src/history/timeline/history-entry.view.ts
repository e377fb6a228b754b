import { ApiProperty } from '@nestjs/swagger';

export class HistoryEntryView {
  @ApiProperty({ type: 'integer' }) position!: number;
  @ApiProperty({ example: 'student.subscribed' }) type!: string;
  @ApiProperty({ description: 'When it happened or, failing that, was recorded.' })
  occurredAt!: Date;
  @ApiProperty() recordedAt!: Date;
  @ApiProperty({ type: String, nullable: true }) actor!: string | null;
  @ApiProperty({ type: 'object', additionalProperties: true }) data!: Record<string, unknown>;
}
