import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import { searchable } from '../../fields/index.js';
import {
  StudentEmailChanged,
  StudentRegistered,
  StudentReinstated,
  StudentRenamed,
  StudentWithdrawn,
} from '../events.js';
import { Student } from './student.entity.js';

@Projector('students', { version: 1, entities: [Student], inline: true })
export class StudentsProjector {
  @On(StudentRegistered)
  add({ studentId, name, email }: StudentRegistered, { rows, record }: ProjectionContext): void {
    rows(Student).put({
      studentId,
      name,
      searchName: searchable(name),
      email,
      status: 'registered',
      revision: record.id,
    });
  }

  @On(StudentRenamed)
  async rename(
    { studentId, name }: StudentRenamed,
    { rows, record }: ProjectionContext,
  ): Promise<void> {
    const student = await rows(Student).get(studentId);
    student.name = name;
    student.searchName = searchable(name);
    student.revision = record.id;
  }

  @On(StudentEmailChanged)
  async changeEmail(
    event: StudentEmailChanged,
    { rows, record }: ProjectionContext,
  ): Promise<void> {
    const student = await rows(Student).get(event.studentId);
    student.email = event.email;
    student.revision = record.id;
  }

  @On(StudentWithdrawn)
  async withdraw({ studentId }: StudentWithdrawn, { rows }: ProjectionContext): Promise<void> {
    const student = await rows(Student).get(studentId);
    student.status = 'withdrawn';
  }

  @On(StudentReinstated)
  async reinstate({ studentId }: StudentReinstated, { rows }: ProjectionContext): Promise<void> {
    const student = await rows(Student).get(studentId);
    student.status = 'registered';
  }
}
