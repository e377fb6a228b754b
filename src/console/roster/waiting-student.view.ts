import { ApiProperty } from '@nestjs/swagger';
import { StudentView } from '../../students/index.js';
import { WaitlistPlaceView } from '../../subscriptions/index.js';

export class WaitingStudentView extends WaitlistPlaceView {
  @ApiProperty() student!: StudentView;
}
