import { ApiProperty } from '@nestjs/swagger';
import { CourseView } from '../../courses/index.js';
import { ID } from '../../fields/index.js';
import { HoldView } from '../../students/index.js';
import { StudentTermView, WaitlistPlaceView } from '../../subscriptions/index.js';

class AwaitedCourseView extends WaitlistPlaceView {
  @ApiProperty() course!: CourseView;
}

export class OverviewView {
  @ApiProperty(ID) studentId!: string;

  @ApiProperty({ type: [CourseView], description: 'Those in which the student has a seat.' })
  courses!: CourseView[];

  @ApiProperty({ type: [AwaitedCourseView] }) waitlist!: AwaitedCourseView[];
  @ApiProperty({ type: [HoldView] }) holds!: HoldView[];
  @ApiProperty({ type: [StudentTermView] }) terms!: StudentTermView[];
}
