import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';

export class MessageBody {
  @ApiProperty({ description: 'The declared name.' }) name!: string;
  @ApiPropertyOptional({ type: Object, description: 'Fields that fit its schema.' })
  payload?: object;
}

export class MessageTypeResponse {
  @ApiProperty() name!: string;
  @ApiProperty({ description: 'Whether it is queued.' }) async!: boolean;
  @ApiProperty({ type: Object, description: 'A JSON Schema of its payload.' }) schema!: object;
}

export class MessageResultResponse {
  @ApiProperty({ type: Object, nullable: true, description: 'What the bus answered.' })
  result!: unknown;
}
