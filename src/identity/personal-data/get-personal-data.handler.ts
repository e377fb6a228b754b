import { type IQueryHandler, type Query, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { EventReader } from '../../event-sourcing/index.js';
import type { Page, PageParams } from '../../platform/index.js';
import { GetStudent } from '../../students/index.js';
import { ListStudentSubscriptions, ListStudentWaitlist } from '../../subscriptions/index.js';
import { AccountRow } from '../directory/account-row.entity.js';
import { viewOf } from '../directory/account.view.js';
import { GetPersonalData } from './get-personal-data.query.js';
import type { HeldEventView, PersonalDataView } from './personal-data.view.js';

/** Strangers can add denied logins without end. */
const MAX_EVENTS = 50_000;

@QueryHandler(GetPersonalData)
export class GetPersonalDataHandler implements IQueryHandler<GetPersonalData> {
  constructor(
    @InjectRepository(AccountRow) private readonly accounts: Repository<AccountRow>,
    private readonly queries: QueryBus,
    private readonly log: EventReader,
  ) {}

  async execute({ studentId, after }: GetPersonalData): Promise<PersonalDataView> {
    const student = await this.queries.execute(new GetStudent(studentId));
    const accounts = await this.accounts.find({
      where: { studentId },
      order: { accountId: 'ASC' },
    });
    const tags = [
      `student:${studentId}`,
      ...accounts.map(({ accountId }) => `account:${accountId}`),
    ];
    const events = await this.eventsOf(tags, Number(after ?? 0));
    const hasMore = events.splice(MAX_EVENTS).length > 0;
    return {
      student,
      subscriptions: await this.allOf((page) => new ListStudentSubscriptions(studentId, page)),
      waitlist: await this.allOf((page) => new ListStudentWaitlist(studentId, page)),
      accounts: accounts.map(viewOf),
      events,
      next: hasMore ? String(events.at(-1)?.position) : null,
    };
  }

  private async eventsOf(tags: readonly string[], after: number): Promise<HeldEventView[]> {
    const query = tags.map((tag) => ({ tags: [tag] }));
    const events: HeldEventView[] = [];
    for await (const stored of this.log.readStored(query, { after, limit: MAX_EVENTS + 1 })) {
      const { position, type, recordedAt, occurredAt = null, data, metadata } = stored;
      events.push({ position, type, recordedAt, occurredAt, data, metadata });
    }
    return events;
  }

  private async allOf<Item>(queryFor: (page: PageParams) => Query<Page<Item>>): Promise<Item[]> {
    const items: Item[] = [];
    let after: string | undefined;
    do {
      const page = await this.queries.execute(queryFor({ limit: 1000, after }));
      items.push(...page.items);
      after = page.next ?? undefined;
    } while (after !== undefined);
    return items;
  }
}
