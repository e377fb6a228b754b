import type { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { PlaceCommand } from '../place.command.js';
import { RegisterCourses, type WaiverFields } from '../registration/register-courses.js';

@DomainCommand('subscribe-student')
export class SubscribeStudent extends PlaceCommand {}

/** The command that subscribes a student. With a waiver, it is a registration of one course. */
export function subscription(
  studentId: string,
  courseId: string,
  { waive, reason }: WaiverFields,
): Command<AppendResult> {
  return waive?.length
    ? new RegisterCourses(studentId, { add: [courseId], waive, reason })
    : new SubscribeStudent(studentId, courseId);
}
