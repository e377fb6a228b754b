import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { ArrayNotEmpty, IsInt, IsOptional, IsString, Max, Min } from 'class-validator';

export class NamesBody {
  @ApiPropertyOptional({ type: [String], description: 'Default: every consumer.' })
  @IsString({ each: true })
  @ArrayNotEmpty()
  @IsOptional()
  names?: string[] | null;
}

export class SkipBody {
  @ApiPropertyOptional({ type: 'integer', description: 'Default: the event at which it fails.' })
  @Max(Number.MAX_SAFE_INTEGER)
  @Min(1)
  @IsInt()
  @IsOptional()
  position?: number;
}

class AttemptResponse {
  @ApiProperty({ type: 'integer', nullable: true }) position!: number | null;
  @ApiProperty({ type: String, nullable: true }) eventId!: string | null;
  @ApiProperty({ type: String, nullable: true }) eventType!: string | null;
  @ApiProperty({ type: String, nullable: true }) error!: string | null;
  @ApiProperty({ type: 'integer' }) attempts!: number;
  @ApiProperty({ type: Date, nullable: true }) retryAt!: Date | null;
}

export class ParkedEventResponse extends AttemptResponse {
  @ApiProperty() orderingKey!: string;
}

export class ConsumerResponse {
  @ApiProperty({ description: 'Tells versions and copies apart.' }) id!: string;
  @ApiProperty() name!: string;
  @ApiProperty({ type: 'integer' }) version!: number;
  @ApiProperty() kind!: string;
  @ApiProperty({
    enum: ['new', 'booting', 'active', 'paused', 'failed', 'finished', 'retired', 'detached'],
  })
  status!: string;
  @ApiProperty({ type: 'integer' }) position!: number;
  @ApiProperty({ type: 'integer' }) lag!: number;
  @ApiProperty({ type: AttemptResponse, nullable: true }) failure!: AttemptResponse | null;
  @ApiProperty({ type: 'integer' }) parked!: number;
  @ApiProperty({ type: 'integer', description: 'Events that are failing, parked ones too.' })
  failing!: number;
  @ApiProperty({ type: AttemptResponse, nullable: true }) parkedFailure!: AttemptResponse | null;
  @ApiProperty({ type: 'integer', isArray: true }) skipped!: readonly number[];
}
