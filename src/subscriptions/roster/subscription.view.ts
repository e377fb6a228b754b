import { ApiProperty } from '@nestjs/swagger';
import { ID } from '../../fields/index.js';

export class SubscriptionView {
  @ApiProperty(ID) studentId!: string;
  @ApiProperty(ID) courseId!: string;
}
