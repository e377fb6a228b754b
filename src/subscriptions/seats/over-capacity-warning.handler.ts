import { Logger } from '@nestjs/common';
import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { CourseCapacityChanged } from '../../courses/index.js';
import { EventRepository, recordOf } from '../../event-sourcing/index.js';
import { seating } from '../folds.js';

/** Lowering a capacity evicts nobody, so the operator is told when a course is left too full. */
@EventsHandler(CourseCapacityChanged)
export class OverCapacityWarning implements IEventHandler<CourseCapacityChanged> {
  private readonly logger = new Logger(OverCapacityWarning.name);

  constructor(private readonly repository: EventRepository) {}

  async handle(event: CourseCapacityChanged): Promise<void> {
    const { courseId, capacity, formerCapacity } = event;
    if (capacity > formerCapacity) return;
    const { course } = await this.repository.state(
      { course: seating({ course: courseId }) },
      { position: recordOf(event).position },
    );
    const taken = course?.taken ?? 0;
    if (taken > capacity) {
      this.logger.warn({ msg: 'Course has more students than seats', courseId, capacity, taken });
    }
  }
}
