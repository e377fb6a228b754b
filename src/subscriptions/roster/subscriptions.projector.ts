import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import { StudentSubscribed, StudentUnsubscribed } from '../events.js';
import { Subscription } from './subscription.entity.js';

@Projector('subscriptions', { version: 1, entities: [Subscription], inline: true })
export class SubscriptionsProjector {
  @On(StudentSubscribed)
  add({ courseId, studentId }: StudentSubscribed, { rows }: ProjectionContext): void {
    rows(Subscription).put({ courseId, studentId });
  }

  @On(StudentUnsubscribed)
  remove({ courseId, studentId }: StudentUnsubscribed, { rows }: ProjectionContext): void {
    rows(Subscription).remove({ courseId, studentId });
  }
}
