import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { DomainQuery } from '../../event-sourcing/index.js';
import { idsAfter, IsId, PagedQuery } from '../../fields/index.js';
import { type Page, pageOf } from '../../platform/index.js';
import { TermNotFound } from '../errors.js';
import { TermRow } from './term.entity.js';
import { type TermView, viewOfTerm } from './term.view.js';

@DomainQuery('get-term')
export class GetTerm extends Query<TermView> {
  @IsId() readonly termId: string;

  constructor(termId: string) {
    super();
    this.termId = termId;
  }
}

@DomainQuery('list-terms')
export class ListTerms extends PagedQuery<TermView> {}

@QueryHandler(GetTerm)
export class GetTermHandler implements IQueryHandler<GetTerm> {
  constructor(@InjectRepository(TermRow) private readonly terms: Repository<TermRow>) {}

  async execute({ termId }: GetTerm): Promise<TermView> {
    const term = await this.terms.findOneBy({ termId });
    if (!term) throw new TermNotFound(termId);
    return viewOfTerm(term);
  }
}

@QueryHandler(ListTerms)
export class ListTermsHandler implements IQueryHandler<ListTerms> {
  constructor(@InjectRepository(TermRow) private readonly terms: Repository<TermRow>) {}

  async execute({ limit, after }: ListTerms): Promise<Page<TermView>> {
    const rows = await this.terms.find({
      where: { termId: idsAfter(after) },
      order: { termId: 'ASC' },
      take: limit + 1,
    });
    return pageOf(rows.map(viewOfTerm), limit, (term) => term.termId);
  }
}
