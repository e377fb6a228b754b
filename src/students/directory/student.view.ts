import { ApiProperty } from '@nestjs/swagger';
import { EMAIL, ETAG, etagOf, ID, NAME } from '../../fields/index.js';
import type { StudentStanding } from '../folds.js';
import { ERASED_NAME } from '../personal.js';
import { type Student, STUDENT_STATUSES, type StudentStatus } from './student.entity.js';

export class StudentView {
  @ApiProperty(ID) studentId!: string;
  @ApiProperty(NAME) name!: string;
  @ApiProperty({ ...EMAIL, nullable: true }) email!: string | null;
  @ApiProperty({ type: 'string', enum: STUDENT_STATUSES }) status!: StudentStatus;
  @ApiProperty(ETAG) etag!: string;
}

export function viewOf({ studentId, name, email, status, revision }: Student): StudentView {
  const isErased = status === 'withdrawn' && name === ERASED_NAME;
  return { studentId, name, email, status, etag: etagOfStudent(revision, status, isErased) };
}

/** Made of what a decision can know too, which the name and the address are not. */
export function etagOfStudent(
  revision: string,
  standing: StudentStanding,
  erased: boolean,
): string {
  return etagOf([revision, standing, erased]);
}
