import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { SCHEDULED_STATUSES } from '../../scheduling/scheduled-commands.js';

const TEXT_OR_NULL = { type: String, nullable: true };

export class ScheduledCommandResponse {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ type: 'integer' }) sequence!: number;
  @ApiProperty(TEXT_OR_NULL) key!: string | null;
  @ApiProperty() name!: string;
  @ApiProperty({ type: 'integer' }) version!: number;
  @ApiProperty({ type: Object, description: 'Its fields as they are stored.' }) payload!: object;
  @ApiProperty({ enum: SCHEDULED_STATUSES }) status!: string;
  @ApiProperty() dueAt!: Date;
  @ApiProperty({ type: Date, nullable: true }) endedAt!: Date | null;
  @ApiProperty({ type: 'integer' }) attempts!: number;
  @ApiProperty({ ...TEXT_OR_NULL, description: 'The code of its refusal.' }) code!: string | null;
  @ApiProperty(TEXT_OR_NULL) error!: string | null;
  @ApiProperty() correlationId!: string;
  @ApiProperty({ description: 'False if this release has no handler for it.' }) handled!: boolean;
  @ApiPropertyOptional({ description: 'Only with tenancy.' }) tenant?: string;
}

export class RetriedResponse {
  @ApiProperty({ type: 'integer' }) retried!: number;
}
