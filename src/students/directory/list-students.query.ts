import { DomainQuery } from '../../event-sourcing/index.js';
import { IsSearchText, Omittable, PagedQuery, type SearchParams } from '../../fields/index.js';
import type { StudentView } from './student.view.js';

@DomainQuery('list-students')
export class ListStudents extends PagedQuery<StudentView> {
  @Omittable() @IsSearchText() readonly search?: string;
  @Omittable() @IsSearchText() readonly q?: string;

  constructor(params: SearchParams) {
    super(params);
    this.search = params.search;
    this.q = params.q;
  }
}
