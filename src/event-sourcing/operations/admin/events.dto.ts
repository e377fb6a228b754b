import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';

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
  @ApiPropertyOptional({ description: 'Only with tenancy.' }) tenant?: string;
}

export class CountResponse {
  @ApiProperty({ type: 'integer' }) count!: number;
}

export class TagResponse {
  @ApiProperty() tag!: string;
  @ApiProperty({ type: 'integer' }) events!: number;
}

export class EventTypeResponse {
  @ApiProperty() type!: string;
}
