import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { ApiProperty } from '@nestjs/swagger';
import { DomainQuery, EventReader } from '../../event-sourcing/index.js';
import { ID, IsId, PagedQuery, pageAmong, REASON, TIME } from '../../fields/index.js';
import type { Page, PageParams } from '../../platform/index.js';
import { StudentNotFound } from '../errors.js';
import { HoldLifted, HoldPlaced, StudentRegistered } from '../events.js';

export class HoldView {
  @ApiProperty(ID) holdId!: string;
  @ApiProperty(REASON) reason!: string;
  @ApiProperty(TIME) placedAt!: string;
}

/** The holds that a student has now, by id. */
@DomainQuery('list-holds')
export class ListHolds extends PagedQuery<HoldView> {
  @IsId() readonly studentId: string;

  constructor(studentId: string, page: PageParams) {
    super(page);
    this.studentId = studentId;
  }
}

/** Reads the log, so that no table keeps a copy of the reasons. */
@QueryHandler(ListHolds)
export class ListHoldsHandler implements IQueryHandler<ListHolds> {
  constructor(private readonly log: EventReader) {}

  async execute(query: ListHolds): Promise<Page<HoldView>> {
    const { studentId } = query;
    const types = [StudentRegistered, HoldPlaced, HoldLifted];
    const holds = new Map<string, HoldView>();
    let isKnown = false;
    for await (const record of this.log.read([{ types, tags: [`student:${studentId}`] }])) {
      const { event, recordedAt, occurredAt = recordedAt } = record;
      isKnown = true;
      if (event instanceof HoldPlaced) {
        const { holdId, reason } = event;
        holds.set(holdId, { holdId, reason, placedAt: occurredAt.toISOString() });
      } else if (event instanceof HoldLifted) holds.delete(event.holdId);
    }
    if (!isKnown) throw new StudentNotFound(studentId);
    return pageAmong([...holds.values()], query, (hold) => hold.holdId);
  }
}
