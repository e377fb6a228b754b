import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Args, Int, Mutation, Query, Resolver } from '@nestjs/graphql';
import { Id, Optional, SearchArgs, WriteResult } from '../../platform/graphql/index.js';
import { CancelCourse } from '../cancel-course/cancel-course.command.js';
import { GetCourse } from '../catalogue/get-course.query.js';
import { ListCourses } from '../catalogue/list-courses.query.js';
import { ListTaughtCourses } from '../catalogue/list-taught-courses.js';
import { ChangeCourseCapacity } from '../change-course-capacity/change-course-capacity.command.js';
import { DefineCourse } from '../define-course/define-course.command.js';
import { RenameCourse } from '../rename-course/rename-course.command.js';
import {
  CoursePage,
  CourseType,
  DefineCourseArgs,
  DefineCourseResult,
  TaughtCoursesArgs,
} from './courses.types.js';

@Resolver()
export class CoursesResolver {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Query(() => CourseType, { nullable: true })
  course(@Id('id') courseId: string): Promise<CourseType> {
    return this.queries.execute(new GetCourse(courseId));
  }

  @Query(() => CoursePage, { description: 'Lists or searches courses, by id.' })
  courses(@Args() args: SearchArgs): Promise<CoursePage> {
    return this.queries.execute(new ListCourses(args));
  }

  @Query(() => CoursePage, { description: "An instructor's courses, by id." })
  taughtCourses(@Args() args: TaughtCoursesArgs): Promise<CoursePage> {
    return this.queries.execute(new ListTaughtCourses(args.accountId, args));
  }

  @Mutation(() => DefineCourseResult, { description: 'With no id, one is generated.' })
  defineCourse(@Args() args: DefineCourseArgs): Promise<DefineCourseResult> {
    const { courseId, name, capacity, term } = args;
    return this.commands.execute(
      new DefineCourse(courseId ?? undefined, name, capacity, term, args),
    );
  }

  @Mutation(() => WriteResult)
  renameCourse(@Id('courseId') courseId: string, @Args('name') name: string): Promise<WriteResult> {
    return this.commands.execute(new RenameCourse(courseId, name));
  }

  @Mutation(() => WriteResult, { description: 'Lowering the capacity evicts nobody.' })
  changeCourseCapacity(
    @Id('courseId') courseId: string,
    @Args('capacity', { type: () => Int }) capacity: number,
    @Optional('ifMatch') ifMatch?: string | null,
  ): Promise<WriteResult> {
    return this.commands.execute(
      new ChangeCourseCapacity(courseId, capacity, ifMatch ?? undefined),
    );
  }

  @Mutation(() => WriteResult)
  cancelCourse(@Id('courseId') courseId: string): Promise<WriteResult> {
    return this.commands.execute(new CancelCourse(courseId));
  }
}
