import { Body, Controller, Param, Patch } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiBody, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { ChangeCourse, ChangeCourseBody, RenameCourse } from '../../courses/index.js';
import { InvalidInput } from '../../event-sourcing/index.js';
import { ApiIfMatch, IfMatch } from '../../fields/index.js';
import { ApiProblems, AuthorisedOnBus } from '../../platform/index.js';
import { ListClashes } from '../roster/list-clashes.js';
import { ChangeCourseResponse } from './subscriptions.dto.js';

/** Courses makes the change, but only Subscriptions can answer whom it leaves with a clash. */
@ApiTags('Courses')
@AuthorisedOnBus()
@Controller('courses/:courseId')
export class CourseChangesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  // Generated clients know this operation by its id.
  @Patch()
  @ApiOperation({ operationId: 'renameCourse', summary: "Change a course's name, times or rules" })
  @ApiIfMatch()
  @ApiBody({ type: ChangeCourseBody, examples: { credits: { value: { credits: 3 } } } })
  @ApiOkResponse({ type: ChangeCourseResponse, description: 'Changed. Nobody lost a seat.' })
  @ApiProblems({
    404: ['course_not_found'],
    409: ['course_cancelled'],
    412: ['precondition_failed'],
  })
  async change(
    @Param('courseId') courseId: string,
    @Body() body: ChangeCourseBody,
    @IfMatch() ifMatch?: string,
  ): Promise<ChangeCourseResponse> {
    const given = Object.values(body).filter((value) => value !== undefined).length;
    if (given === 0) {
      throw new InvalidInput([{ field: 'name', message: 'name or another field must be given' }]);
    }
    // A plain renaming stays the command that its idempotency keys were stored with.
    const { position } = await this.commands.execute(
      body.name !== undefined && given === 1 && ifMatch === undefined
        ? new RenameCourse(courseId, body.name)
        : new ChangeCourse(courseId, body, ifMatch),
    );
    if (body.meetings === undefined) return { position };
    return { position, clashes: await this.queries.execute(new ListClashes(courseId)) };
  }
}
