import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiPropertyOptional, ApiTags } from '@nestjs/swagger';
import { Allow } from 'class-validator';
import type { Response } from 'express';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  PageParams,
} from '../../platform/index.js';
import { ENROLMENT_FORMATS, type EnrolmentFormat } from '../enrolment/enrolment-formats.js';
import { EnrolmentView } from '../enrolment/enrolment-log.js';
import { ExportTermEnrolments, ListTermEnrolments } from '../enrolment/enrolments.queries.js';

const AS_OF = {
  type: String,
  description: "A time with its offset, or a date for the end of that day in the term's zone.",
};

// The queries check these parameters.
class EnrolmentParams extends PageParams {
  @ApiPropertyOptional(AS_OF) @Allow() asOf?: string;
}

class EnrolmentFileParams {
  @ApiPropertyOptional(AS_OF) @Allow() asOf?: string;
  @ApiPropertyOptional({ type: String, enum: ENROLMENT_FORMATS }) @Allow() format?: EnrolmentFormat;
}

/** Who was enrolled in a term on a given day. */
@ApiTags('History')
@AuthorisedOnBus()
@ApiProblems({ 404: ['term_not_found'] })
@Controller('terms/:termId')
export class EnrolmentsController {
  constructor(private readonly queries: QueryBus) {}

  @Get('enrolments')
  @ApiOperation({ operationId: 'listTermEnrolments', summary: "List a term's enrolments" })
  @ApiPage(EnrolmentView)
  list(
    @Param('termId') termId: string,
    @Query() params: EnrolmentParams,
  ): Promise<Page<EnrolmentView>> {
    return this.queries.execute(new ListTermEnrolments(termId, params));
  }

  @Get('enrolments.csv')
  @ApiOperation({ operationId: 'downloadTermEnrolments', summary: "Download a term's enrolments" })
  @ApiOkResponse({
    description: 'The columns student_id, course_id and status, or those of the format.',
    content: { 'text/csv': { schema: { type: 'string' } } },
  })
  async download(
    @Param('termId') termId: string,
    @Query() { asOf, format }: EnrolmentFileParams,
    @Res({ passthrough: true }) response: Response,
  ): Promise<string> {
    const csv = await this.queries.execute(new ExportTermEnrolments(termId, asOf, format));
    response.attachment(`enrolments-${termId.replace(/[^\w.-]/g, '_')}.csv`);
    return csv;
  }
}
