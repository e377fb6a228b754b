import { ApiProperty } from '@nestjs/swagger';
import { EMAIL, ID, NAME } from '../../fields/index.js';
import type { Student } from './student.entity.js';

export class StudentView {
  @ApiProperty(ID) studentId!: string;
  @ApiProperty(NAME) name!: string;
  @ApiProperty({ ...EMAIL, nullable: true }) email!: string | null;
}

export function viewOf({ studentId, name, email }: Student): StudentView {
  return { studentId, name, email };
}
