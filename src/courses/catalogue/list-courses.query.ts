import { DomainQuery } from '../../event-sourcing/index.js';
import {
  IsSearchText,
  IsTerm,
  Omittable,
  PagedQuery,
  type SearchParams,
} from '../../fields/index.js';
import type { CourseView } from './course.view.js';

@DomainQuery('list-courses')
export class ListCourses extends PagedQuery<CourseView> {
  @Omittable() @IsSearchText() readonly search?: string;
  @Omittable() @IsSearchText() readonly q?: string;
  @Omittable() @IsTerm() readonly term?: string;

  constructor(params: SearchParams & { readonly term?: string }) {
    super(params);
    this.search = params.search;
    this.q = params.q;
    this.term = params.term;
  }
}
