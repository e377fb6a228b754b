import { Field, ID, ObjectType } from '@nestjs/graphql';
import { enumOf, PageOf, WriteResult } from '../../platform/graphql/index.js';
import { STUDENT_STATUSES, type StudentStatus } from '../directory/student.entity.js';
import type { StudentView } from '../directory/student.view.js';

const StatusEnum = enumOf('StudentStatus', STUDENT_STATUSES);

@ObjectType('Student')
export class StudentType implements StudentView {
  @Field(() => ID) studentId!: string;
  @Field() name!: string;
  @Field(() => String, { nullable: true }) email!: string | null;
  @Field(() => StatusEnum) status!: StudentStatus;
  @Field({ description: 'For `ifMatch`.' }) etag!: string;
}

@ObjectType()
export class StudentPage extends PageOf(StudentType) {}

@ObjectType()
export class RegisterStudentResult extends WriteResult {
  @Field(() => ID) studentId!: string;
}
