import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import { SeatOffered, WaitlistJoined, WaitlistLeft } from '../events.js';
import { WaitlistPlace } from './waitlist-place.entity.js';

@Projector('waitlists', { version: 1, entities: [WaitlistPlace], inline: true })
export class WaitlistsProjector {
  @On(WaitlistJoined)
  add({ studentId, courseId }: WaitlistJoined, { rows, record }: ProjectionContext): void {
    const joinedAt = String(record.position);
    rows(WaitlistPlace).put({ studentId, courseId, joinedAt, expiresAt: null });
  }

  @On(SeatOffered)
  async offer(
    { studentId, courseId, expiresAt }: SeatOffered,
    { rows }: ProjectionContext,
  ): Promise<void> {
    const place = await rows(WaitlistPlace).get({ studentId, courseId });
    place.expiresAt = new Date(expiresAt);
  }

  @On(WaitlistLeft)
  remove({ studentId, courseId }: WaitlistLeft, { rows }: ProjectionContext): void {
    rows(WaitlistPlace).remove({ studentId, courseId });
  }
}
