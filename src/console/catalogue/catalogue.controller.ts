import { Controller, Get, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { GetCourse, ListCourses } from '../../courses/index.js';
import { LARGEST_PAGE } from '../../fields/index.js';
import { ApiPage, ApiProblems, AuthorisedOnBus, type Page } from '../../platform/index.js';
import { GetCourseSeats, GetSeatsOfCourses } from '../../subscriptions/index.js';
import { joined } from '../joined.js';
import { CatalogueEntryView } from './catalogue-entry.view.js';
import { CatalogueParams } from './catalogue.params.js';

@ApiTags('Courses')
@AuthorisedOnBus()
@Controller('catalogue')
export class CatalogueController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @ApiOperation({
    operationId: 'listCatalogue',
    summary: 'List or search courses with their seats',
  })
  @ApiPage(CatalogueEntryView)
  async list(@Query() params: CatalogueParams): Promise<Page<CatalogueEntryView>> {
    if (params.day === undefined && params.free !== 'true') return this.entries(params);
    // Seats belong to another context than courses, so the filters run here and not in SQL.
    const items: CatalogueEntryView[] = [];
    for (let after = params.after; ;) {
      const page = await this.entries({ ...params, after, limit: LARGEST_PAGE });
      for (const [index, entry] of page.items.entries()) {
        if (!passes(entry, params)) continue;
        if (items.length === params.limit) {
          const next =
            index > 0 ? (await this.entries({ ...params, after, limit: index })).next : after;
          return { items, next: next ?? null };
        }
        items.push(entry);
      }
      if (page.next === null) return { items, next: null };
      after = page.next;
    }
  }

  @Get(':courseId')
  @ApiOperation({ operationId: 'getCatalogueEntry', summary: 'Get a course with its seats' })
  @ApiOkResponse({ type: CatalogueEntryView, description: 'The course.' })
  @ApiProblems({ 404: ['course_not_found'] })
  async get(@Param('courseId') courseId: string): Promise<CatalogueEntryView> {
    const course = await this.queries.execute(new GetCourse(courseId));
    return { ...course, seats: await this.queries.execute(new GetCourseSeats(courseId)) };
  }

  private async entries(params: CatalogueParams): Promise<Page<CatalogueEntryView>> {
    const { items, next } = await this.queries.execute(new ListCourses(params));
    const pairs = await joined(this.queries, items, GetSeatsOfCourses, (row) => row.courseId);
    return { items: pairs.map(([course, seats]) => ({ ...course, seats })), next };
  }
}

function passes(entry: CatalogueEntryView, { day, free }: CatalogueParams): boolean {
  if (day !== undefined && !entry.meetings.some(({ days }) => days.includes(day))) return false;
  const { capacity, taken, offered, waiting } = entry.seats;
  return free !== 'true' || (entry.status !== 'cancelled' && taken + offered + waiting < capacity);
}
