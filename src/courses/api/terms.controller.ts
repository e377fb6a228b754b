import { Body, Controller, Get, Param, Patch, Post, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { ApiIfMatch, IfMatch } from '../../fields/index.js';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  PageParams,
  WriteResponse,
} from '../../platform/index.js';
import { ChangeTerm, DefineTerm } from '../terms/term.commands.js';
import { GetTerm, ListTerms } from '../terms/term.queries.js';
import { TermView } from '../terms/term.view.js';
import { ChangeTermBody, DefineTermBody, DefineTermResponse } from './terms.dto.js';

@ApiTags('Terms')
@AuthorisedOnBus()
@Controller('terms')
export class TermsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @ApiOperation({ operationId: 'defineTerm', summary: 'Define a term' })
  @ApiCreatedResponse({ type: DefineTermResponse, description: 'The term is defined.' })
  @ApiProblems({ 409: ['term_exists'] })
  async define(@Body() body: DefineTermBody): Promise<DefineTermResponse> {
    const { position } = await this.commands.execute(new DefineTerm(body.termId, body));
    return { termId: body.termId, position };
  }

  @Get()
  @ApiOperation({ operationId: 'listTerms', summary: 'List terms, by id' })
  @ApiPage(TermView)
  list(@Query() page: PageParams): Promise<Page<TermView>> {
    return this.queries.execute(new ListTerms(page));
  }

  @Get(':termId')
  @ApiOperation({ operationId: 'getTerm', summary: 'Get a term' })
  @ApiOkResponse({ type: TermView, description: 'The term.' })
  @ApiProblems({ 404: ['term_not_found'] })
  async get(
    @Param('termId') termId: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<TermView> {
    const term = await this.queries.execute(new GetTerm(termId));
    response.setHeader('ETag', term.etag);
    return term;
  }

  @Patch(':termId')
  @ApiOperation({ operationId: 'changeTerm', summary: "Change a term's dates or limit" })
  @ApiIfMatch()
  @ApiOkResponse({ type: WriteResponse, description: 'Changed. The deadlines follow.' })
  @ApiProblems({ 404: ['term_not_found'], 412: ['precondition_failed'] })
  async change(
    @Param('termId') termId: string,
    @Body() body: ChangeTermBody,
    @IfMatch() ifMatch?: string,
  ): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new ChangeTerm(termId, body, ifMatch));
    return { position };
  }
}
