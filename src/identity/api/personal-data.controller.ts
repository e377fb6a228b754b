import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { ApiProblems, AuthorisedOnBus } from '../../platform/index.js';
import { GetPersonalData } from '../personal-data/get-personal-data.query.js';
import { PersonalDataView } from '../personal-data/personal-data.view.js';

@ApiTags('Students')
@AuthorisedOnBus()
@Controller('students/:studentId/personal-data')
export class PersonalDataController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @ApiOperation({
    operationId: 'getPersonalData',
    summary: 'Download all that is held on a student',
  })
  @ApiQuery({ name: 'after', required: false, description: 'The `next` of the download before.' })
  @ApiOkResponse({ type: PersonalDataView, description: 'A JSON file.' })
  @ApiProblems({ 404: ['student_not_found'] })
  async get(
    @Res({ passthrough: true }) response: Response,
    @Param('studentId') studentId: string,
    @Query('after') after?: string,
  ): Promise<PersonalDataView> {
    const data = await this.queries.execute(new GetPersonalData(studentId, after));
    response.attachment('personal-data.json');
    return data;
  }
}
