import { Injectable } from '@nestjs/common';
import { EventReader, type EventRecord, EventRepository } from '../event-sourcing/index.js';
import { studentDetails } from '../students/index.js';
import { StudentSubscribed } from '../subscriptions/index.js';

const LOOK_AHEAD = 500;

/**
 * Tells which subscriptions are of students with no address, for many at a time. Looking each up
 * alone would cost more than the subscription did.
 */
@Injectable()
export class Addressless {
  /** By the id of the subscription's event. */
  private known = new Map<string, boolean>();

  constructor(
    private readonly log: EventReader,
    private readonly repository: EventRepository,
  ) {}

  /** Whether the student had no address at some moment after the subscription. */
  async includes({ id, position }: EventRecord): Promise<boolean> {
    if (!this.known.has(id)) this.known = await this.lookAhead(position);
    return this.known.get(id) ?? false;
  }

  private async lookAhead(from: number): Promise<Map<string, boolean>> {
    const ids: string[] = [];
    const students: string[] = [];
    const range = { after: from - 1, limit: LOOK_AHEAD };
    for await (const { id, event } of this.log.read([{ types: [StudentSubscribed] }], range)) {
      ids.push(id);
      students.push((event as StudentSubscribed).studentId);
    }
    const { details } = await this.repository.state({
      details: students.map((student) => studentDetails({ student })),
    });
    return new Map(ids.map((id, index) => [id, !details[index]?.mailboxHash]));
  }
}
