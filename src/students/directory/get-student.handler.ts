import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { StudentNotFound } from '../errors.js';
import { GetStudent } from './get-student.query.js';
import { Student } from './student.entity.js';
import { type StudentView, viewOf } from './student.view.js';

@QueryHandler(GetStudent)
export class GetStudentHandler implements IQueryHandler<GetStudent> {
  constructor(@InjectRepository(Student) private readonly students: Repository<Student>) {}

  async execute({ studentId }: GetStudent): Promise<StudentView> {
    const student = await this.students.findOneBy({ studentId });
    if (!student) throw new StudentNotFound(studentId);
    return viewOf(student);
  }
}
