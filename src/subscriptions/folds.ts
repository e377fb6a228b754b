import { fold } from '../event-sourcing/index.js';
import { StudentSubscribed, StudentUnsubscribed } from './events.js';

export const seatsTaken = fold({ tags: ['course'], initial: 0 })
  .on(StudentSubscribed, (taken) => taken + 1)
  .on(StudentUnsubscribed, (taken) => taken - 1);

export interface HeldSeat {
  readonly courseId: string;
  readonly term: string | null;
}

export const seatsHeld = fold({ tags: ['student'], initial: [] as readonly HeldSeat[] })
  .on(StudentSubscribed, (held, { courseId, term }) => [...held, { courseId, term }])
  .on(StudentUnsubscribed, (held, { courseId }) =>
    held.filter((seat) => seat.courseId !== courseId),
  );
