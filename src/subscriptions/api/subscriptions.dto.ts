import { ApiProperty } from '@nestjs/swagger';
import { ID, IsId } from '../../fields/index.js';

export class SubscribeStudentBody {
  @ApiProperty({ ...ID, example: 'ada' }) @IsId() studentId!: string;
}

export class JoinWaitlistBody extends SubscribeStudentBody {}

export class SwapCourseBody {
  @ApiProperty(ID) @IsId() fromCourseId!: string;
  @ApiProperty(ID) @IsId() toCourseId!: string;
}
