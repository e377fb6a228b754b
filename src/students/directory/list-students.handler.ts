import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { containing, idsAfter } from '../../fields/index.js';
import { type Page, pageOf } from '../../platform/index.js';
import { ListStudents } from './list-students.query.js';
import { Student } from './student.entity.js';
import { type StudentView, viewOf } from './student.view.js';

@QueryHandler(ListStudents)
export class ListStudentsHandler implements IQueryHandler<ListStudents> {
  constructor(@InjectRepository(Student) private readonly students: Repository<Student>) {}

  async execute({ limit, after, search }: ListStudents): Promise<Page<StudentView>> {
    const rows = await this.students.find({
      where: { studentId: idsAfter(after), ...(search && { searchName: containing(search) }) },
      order: { studentId: 'ASC' },
      take: limit + 1,
    });
    return pageOf(rows.map(viewOf), limit, (student) => student.studentId);
  }
}
