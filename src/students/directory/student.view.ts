import { ApiProperty } from '@nestjs/swagger';
import { EMAIL, ID, NAME } from '../../fields/index.js';
import { type Student, STUDENT_STATUSES, type StudentStatus } from './student.entity.js';

export class StudentView {
  @ApiProperty(ID) studentId!: string;
  @ApiProperty(NAME) name!: string;
  @ApiProperty({ ...EMAIL, nullable: true }) email!: string | null;
  @ApiProperty({ type: 'string', enum: STUDENT_STATUSES }) status!: StudentStatus;
}

export function viewOf({ studentId, name, email, status }: Student): StudentView {
  return { studentId, name, email, status };
}
