import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsInt, Max, Min } from 'class-validator';
import { MAX_MINUTES } from '../metrics/throughput.js';

export class ThroughputParams {
  @ApiPropertyOptional({ type: 'integer', minimum: 1, maximum: MAX_MINUTES, default: 5 })
  @Type(() => Number)
  @Max(MAX_MINUTES)
  @Min(1)
  @IsInt()
  minutes: number = 5;
}

class ThroughputPointResponse {
  @ApiProperty({ description: 'The start of the step.' }) at!: Date;
  @ApiProperty({ type: 'integer', description: 'Of all instances.' }) events!: number;
  @ApiProperty({ type: 'integer', description: 'Of this instance.' }) writes!: number;
  @ApiProperty({ type: 'integer', description: 'Of this instance.' }) batches!: number;
  @ApiProperty({ type: Number, nullable: true }) meanBatchSize!: number | null;
  @ApiProperty({ type: Number, nullable: true }) meanLockWaitMs!: number | null;
}

export class ThroughputResponse {
  @ApiProperty({ type: 'integer' }) stepSeconds!: number;
  @ApiProperty({ type: [ThroughputPointResponse] }) points!: ThroughputPointResponse[];
}
