import { ApiProperty } from '@nestjs/swagger';

export class EnrolmentDayView {
  @ApiProperty({ format: 'date', description: "In the term's zone, or else in UTC." }) day!: string;
  @ApiProperty({ type: 'integer' }) subscribed!: number;
  @ApiProperty({ type: 'integer' }) unsubscribed!: number;
  @ApiProperty({ type: 'integer', description: 'At the end of the day.' }) enrolled!: number;
}
