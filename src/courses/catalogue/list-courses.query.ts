import { DomainQuery } from '../../event-sourcing/index.js';
import { IsSearchText, Omittable, PagedQuery, type SearchParams } from '../../fields/index.js';
import type { CourseView } from './course.view.js';

@DomainQuery('list-courses')
export class ListCourses extends PagedQuery<CourseView> {
  @Omittable() @IsSearchText() readonly search?: string;

  constructor(params: SearchParams) {
    super(params);
    this.search = params.search;
  }
}
