import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { ArrayMaxSize, IsIn, IsNotEmpty, IsOptional, IsString, Matches } from 'class-validator';
import { PageParams } from '../http/paging.js';

const MAX_FILTER_VALUES = 16;
const AsList = (): PropertyDecorator =>
  Transform(({ value }: { value: unknown }) => (typeof value === 'string' ? [value] : value));

export class EventFilterParams extends PageParams {
  @ApiPropertyOptional({ type: [String], description: 'Events of any of these types.' })
  @AsList()
  @IsNotEmpty({ each: true })
  @IsString({ each: true })
  @ArrayMaxSize(MAX_FILTER_VALUES)
  @IsOptional()
  type?: string[];

  @ApiPropertyOptional({ type: [String], description: 'Events with all of these tags.' })
  @AsList()
  @Matches(/^[^:]+:/, { each: true, message: 'tag must have the form name:value' })
  @ArrayMaxSize(MAX_FILTER_VALUES)
  @IsOptional()
  tag?: string[];

  @ApiPropertyOptional({ type: String, description: 'Events of one request or command line.' })
  @IsNotEmpty()
  @IsString()
  @IsOptional()
  correlationId?: string;

  @ApiPropertyOptional({ enum: ['asc', 'desc'], default: 'asc' })
  @IsIn(['asc', 'desc'])
  order: 'asc' | 'desc' = 'asc';
}

export class StoredEventResponse {
  @ApiProperty({ type: 'integer' }) position!: number;
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() type!: string;
  @ApiProperty({ type: 'integer' }) version!: number;
  @ApiProperty({ type: [String] }) tags!: readonly string[];
  @ApiProperty({ type: Object, description: 'The event as it is stored.' }) data!: unknown;
  @ApiProperty({ type: 'object', additionalProperties: true }) metadata!: object;
  @ApiProperty() recordedAt!: Date;
  @ApiPropertyOptional() occurredAt?: Date;
}
