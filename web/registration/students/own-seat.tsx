import { Check, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { Badge } from '../../kit/display/values.js';
import { announce } from '../../kit/layout/notices.js';
import { plan, useBasket } from '../basket/basket.js';
import { freeSeats, type ListedCourse } from '../courses/course.js';
import { Drop, JoinWaitlist, Leave, type SeatProps, Subscribe, Swap } from './seat-actions.js';
import { forStudent, PlaceInLine } from './standing.js';

/** Where a student stands with a course, and the step that is open to them. */
export function OwnSeat(props: SeatProps & { course: ListedCourse }): ReactElement {
  const { course, standing } = props;
  if (standing.courses.some(({ courseId }) => courseId === course.courseId)) {
    return (
      <>
        <Badge tone="good">Subscribed</Badge>
        <Drop {...props} />
      </>
    );
  }
  const place = standing.waitlist.find((one) => one.course.courseId === course.courseId);
  if (place?.expiresAt)
    return (
      <>
        <Badge tone="good">Offered to you</Badge>
        <InBasket {...props} />
      </>
    );
  if (place) {
    return (
      <>
        <PlaceInLine place={place} course={course} />
        <Leave {...props} />
      </>
    );
  }
  const { status } = forStudent(course, standing);
  if (status === 'scheduled') return <InBasket {...props} />;
  if (status !== 'open') return <small>Not open for enrolment</small>;
  if (freeSeats(course.seats) === 0) return <JoinWaitlist {...props} />;
  return (
    <>
      <InBasket {...props} />
      <Swap {...props} />
      <Subscribe {...props} />
    </>
  );
}

function InBasket({ course: { courseId, name } }: SeatProps): ReactElement {
  const isIn = useBasket().add.includes(courseId);
  const toggle = (): void => {
    plan('add', courseId, !isIn);
    announce({ tone: 'good', text: `${name} is ${isIn ? 'out of' : 'in'} your basket.` });
  };
  return (
    <button aria-pressed={isIn} onClick={toggle}>
      {isIn ? <Check /> : <Plus />} Basket<span className="unseen"> {name}</span>
    </button>
  );
}
