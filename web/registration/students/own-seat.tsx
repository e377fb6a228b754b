import type { ReactElement } from 'react';
import { Badge } from '../../kit/display/values.js';
import { freeSeats, type ListedCourse } from '../courses/course.js';
import { Drop, JoinWaitlist, Leave, type SeatProps, Subscribe, Swap } from './seat-actions.js';
import { PlaceInLine } from './standing.js';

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
  if (place?.expiresAt) return <Badge tone="good">Offered to you</Badge>;
  if (place) {
    return (
      <>
        <PlaceInLine place={place} />
        <Leave {...props} />
      </>
    );
  }
  if (course.status !== 'open') return <small>Not open for enrolment</small>;
  if (freeSeats(course.seats) === 0) return <JoinWaitlist {...props} />;
  return (
    <>
      <Swap {...props} />
      <Subscribe {...props} />
    </>
  );
}
