import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsBoolean, IsOptional } from 'class-validator';

export class RebuildBody {
  @ApiPropertyOptional({ description: 'Discard an unfinished rebuild instead of resuming it.' })
  @IsBoolean()
  @IsOptional()
  restart?: boolean;

  @ApiPropertyOptional({ description: 'Leave out the events that were skipped.' })
  @IsBoolean()
  @IsOptional()
  keepSkipped?: boolean;
}

class ReplayResponse {
  @ApiProperty({
    enum: ['running', 'succeeded', 'failed', 'interrupted'],
    description: 'A run is interrupted if it was stopped, or has been silent for 15 seconds.',
  })
  status!: string;
  @ApiProperty() startedAt!: Date;
  @ApiProperty({ description: 'Progress is stored once a second.' }) updatedAt!: Date;
  @ApiProperty({ type: 'integer' }) position!: number;
  @ApiProperty({ type: 'integer' }) head!: number;
  @ApiProperty({ type: 'integer', nullable: true }) perSecond!: number | null;
  @ApiProperty({ type: 'integer', nullable: true }) secondsLeft!: number | null;
  @ApiProperty({
    type: Object,
    nullable: true,
    description: 'A verification that found differences has succeeded, with `identical` false.',
  })
  result!: object | null;
  @ApiProperty({ type: String, nullable: true }) error!: string | null;
}

export class ProjectionResponse {
  @ApiProperty() name!: string;
  @ApiProperty({ type: ReplayResponse, nullable: true }) rebuild!: ReplayResponse | null;
  @ApiProperty({ type: ReplayResponse, nullable: true }) verification!: ReplayResponse | null;
}
