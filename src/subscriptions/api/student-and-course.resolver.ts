import { Inject, type Type } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { CourseType } from '../../courses/graphql.js';
import { GetCourses } from '../../courses/index.js';
import { Loaders, WithLoaders } from '../../platform/graphql/index.js';
import { StudentType } from '../../students/graphql.js';
import { GetStudents } from '../../students/index.js';
import { StudentAndCourse } from './subscriptions.types.js';

/** A resolver that gives a type with both ids the fields `student` and `course`. */
export function studentAndCourseOf(type: Type<StudentAndCourse>): Type {
  @Resolver(() => type)
  class StudentAndCourseResolver {
    constructor(@Inject(QueryBus) private readonly queries: QueryBus) {}

    @ResolveField(() => StudentType, { nullable: true })
    student(
      @Parent() { studentId }: StudentAndCourse,
      @WithLoaders() loaders: Loaders,
    ): Promise<StudentType | null> {
      return loaders.load('student', studentId, (ids) =>
        this.queries.execute(new GetStudents(ids)),
      );
    }

    @ResolveField(() => CourseType, { nullable: true })
    course(
      @Parent() { courseId }: StudentAndCourse,
      @WithLoaders() loaders: Loaders,
    ): Promise<CourseType | null> {
      return loaders.load('course', courseId, (ids) => this.queries.execute(new GetCourses(ids)));
    }
  }
  return StudentAndCourseResolver;
}
