import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Choice } from '../../kit/controls/field.js';
import type { Course } from '../courses/course.js';
import { giveUp, type Standing } from './standing.js';

export interface SeatProps {
  course: Course;
  standing: Standing;
}

export function Subscribe({
  course,
  standing,
  isOffer,
}: SeatProps & { isOffer?: boolean }): ReactElement {
  const { studentId } = standing;
  return (
    <Action
      primary
      label={isOffer ? 'Accept seat' : 'Subscribe'}
      subject={course.name}
      run={() => post(path`/courses/${course.courseId}/subscriptions`, { studentId })}
      done={`The seat in ${course.name} is booked.`}
    />
  );
}

export function Drop({ course: { courseId, name }, standing }: SeatProps): ReactElement {
  return (
    <Action
      label="Drop"
      subject={name}
      ask={{ title: `Drop ${name}?`, confirm: 'Drop course', danger: true }}
      run={() => giveUp('subscriptions', courseId, standing.studentId)}
      done={`${name} was dropped.`}
    >
      <p>The seat is given up at once. If others are waiting, it goes to the first in line.</p>
    </Action>
  );
}

/** Takes a seat in exchange for one of the same term: both happen, or neither. */
export function Swap({ course, standing: { studentId, courses } }: SeatProps): ReactElement | null {
  const held = courses.filter(({ term }) => term === course.term);
  if (held.length === 0) return null;
  return (
    <Action
      label="Swap in"
      subject={course.name}
      ask={{ title: `Swap a course for ${course.name}`, confirm: 'Swap' }}
      run={(values) =>
        post(path`/students/${studentId}/swaps`, {
          fromCourseId: values('from'),
          toCourseId: course.courseId,
        })
      }
      done={`The seat in ${course.name} is booked.`}
    >
      <Choice
        label="Course to give up"
        name="from"
        options={held.map(({ courseId, name }) => [courseId, name])}
      />
      <p>The old seat is given up only if the new one can be taken.</p>
    </Action>
  );
}

export function JoinWaitlist({ course, standing: { studentId } }: SeatProps): ReactElement {
  return (
    <Action
      label="Join waitlist"
      subject={course.name}
      run={() => post(path`/courses/${course.courseId}/waitlist`, { studentId })}
      done={`You are on the waitlist for ${course.name}.`}
    />
  );
}

export function Leave({
  course,
  standing,
  isOffer,
}: SeatProps & { isOffer?: boolean }): ReactElement {
  const { courseId, name } = course;
  const [label, title] = isOffer
    ? ['Decline', `Decline the seat in ${name}?`]
    : ['Leave waitlist', `Leave the waitlist for ${name}?`];
  return (
    <Action
      label={label}
      subject={name}
      ask={{ title, confirm: label, danger: true }}
      run={() => giveUp('waitlist', courseId, standing.studentId)}
      done={`The place in line for ${name} was given up.`}
    >
      <p>Joining again later starts at the end of the line.</p>
    </Action>
  );
}
