import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { searchPage } from '../../fields/index.js';
import type { Page } from '../../platform/index.js';
import { ListStudents } from './list-students.query.js';
import { Student } from './student.entity.js';
import { type StudentView, viewOf } from './student.view.js';

@QueryHandler(ListStudents)
export class ListStudentsHandler implements IQueryHandler<ListStudents> {
  constructor(@InjectRepository(Student) private readonly students: Repository<Student>) {}

  async execute(query: ListStudents): Promise<Page<StudentView>> {
    const page = await searchPage(this.students, { id: 'studentId', also: ['email'] }, query);
    return { items: page.items.map(viewOf), next: page.next };
  }
}
