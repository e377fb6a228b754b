import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import DataLoader from 'dataloader';
import { Repository } from 'typeorm';
import { inOrderOf, tableOf } from '../../fields/index.js';
import { Student } from './student.entity.js';

type Seen = Pick<Student, 'studentId' | 'name' | 'email' | 'revision'>;

/** Names and addresses for commands that change them, since no fold can read any. */
@Injectable()
export class StudentRows {
  /** The rows of an import that are in flight together share one statement. */
  private readonly loader = new DataLoader((ids: readonly string[]) => this.load(ids), {
    cache: false,
  });

  constructor(@InjectRepository(Student) private readonly students: Repository<Student>) {}

  find(studentId: string): Promise<Seen | null> {
    return this.loader.load(studentId);
  }

  private async load(ids: readonly string[]): Promise<(Seen | null)[]> {
    const rows = await this.students.query<Seen[]>(
      `SELECT student_id AS "studentId", name, email, revision
       FROM ${tableOf(this.students)} WHERE student_id = ANY($1)`,
      [ids],
    );
    return inOrderOf(ids, rows, ({ studentId }) => studentId);
  }
}
