import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { inOrderOf } from '../../fields/index.js';
import { Student } from './student.entity.js';
import { GetStudents } from './get-students.query.js';
import { type StudentView, viewOf } from './student.view.js';

@QueryHandler(GetStudents)
export class GetStudentsHandler implements IQueryHandler<GetStudents> {
  constructor(@InjectRepository(Student) private readonly students: Repository<Student>) {}

  async execute({ studentIds }: GetStudents): Promise<(StudentView | null)[]> {
    const rows = await this.students.findBy({ studentId: In(studentIds) });
    return inOrderOf(studentIds, rows.map(viewOf), (row) => row.studentId);
  }
}
