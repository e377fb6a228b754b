import { ApiProperty } from '@nestjs/swagger';
import { CAPACITY, ID } from '../../fields/index.js';

export class SeatsView {
  @ApiProperty(ID) courseId!: string;
  @ApiProperty(CAPACITY) capacity!: number;

  @ApiProperty({ type: 'integer', description: 'Above the capacity only if that was lowered.' })
  taken!: number;

  @ApiProperty({ type: 'integer', description: 'Seats held for a student who was offered one.' })
  offered!: number;

  @ApiProperty({ type: 'integer', description: 'Students in line for a seat.' })
  waiting!: number;
}
