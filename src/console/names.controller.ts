import { applyDecorators, Controller, Get, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import {
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
  ApiTags,
} from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { ArrayMaxSize, IsOptional, IsString } from 'class-validator';
import { runInContext, SYSTEM } from '../event-sourcing/index.js';
import { ID } from '../fields/index.js';
import { ListAccounts } from '../identity/index.js';
import { ApiPage, OpenTo, type Page, PageParams } from '../platform/index.js';
import { NamedView, Names } from './names.js';

const MAX_IDS = 100;

function RepeatedId(): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ type: [String], maxItems: MAX_IDS }),
    Transform(({ value }: { value: unknown }) => (value === undefined ? value : [value].flat())),
    IsOptional(),
    IsString({ each: true }),
    ArrayMaxSize(MAX_IDS),
  );
}

class NamesParams {
  @RepeatedId() student?: string[];
  @RepeatedId() course?: string[];
}

class NamesView {
  @ApiProperty({ type: [NamedView] }) students!: NamedView[];
  @ApiProperty({ type: [NamedView] }) courses!: NamedView[];
}

class InstructorView {
  @ApiProperty(ID) accountId!: string;
  @ApiProperty() username!: string;
}

/** The names that a registrar's pages show in place of ids. */
@ApiTags('Courses')
@OpenTo('registrar')
@Controller()
export class NamesController {
  constructor(
    private readonly names: Names,
    private readonly queries: QueryBus,
  ) {}

  @Get('names')
  @ApiOperation({ operationId: 'getNames', summary: 'Look up the names of students and courses' })
  @ApiOkResponse({ type: NamesView, description: 'Unknown ids are left out.' })
  async get(@Query() { student = [], course = [] }: NamesParams): Promise<NamesView> {
    const listOf = (found: Map<string, { name: string }>): NamedView[] =>
      [...found].map(([id, { name }]) => ({ id, name }));
    return {
      students: listOf(await this.names.students(student)),
      courses: listOf(await this.names.courses(course)),
    };
  }

  @Get('instructors')
  @ApiOperation({ operationId: 'listInstructors', summary: 'List the accounts that can teach' })
  @ApiPage(InstructorView)
  async instructors(@Query() page: PageParams): Promise<Page<InstructorView>> {
    // A registrar may not list accounts, but needs these to give a course its instructors.
    const { items, next } = await runInContext({ principal: SYSTEM }, () =>
      this.queries.execute(new ListAccounts({ ...page, role: 'instructor' })),
    );
    return { items: items.map(({ accountId, username }) => ({ accountId, username })), next };
  }
}
