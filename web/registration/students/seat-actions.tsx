import { type ReactElement, useState } from 'react';
import { path } from '../../kit/api/addresses.js';
import { post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Choice } from '../../kit/controls/field.js';
import type { Values } from '../../kit/controls/form.js';
import { unplan } from '../basket/basket.js';
import { type Course, nameAndId } from '../courses/course.js';
import { Waiver, waiverIn } from '../waiver.js';
import { DropConsequences } from './drop-consequences.js';
import { giveUp, type Standing, useStanding } from './standing.js';

export interface SeatProps {
  course: Course;
  standing: Standing;
}

type OfferProps = SeatProps & { isOffer?: boolean };

export function Subscribe({ course, standing: { studentId }, isOffer }: OfferProps): ReactElement {
  const subscribe = async (): Promise<void> => {
    await post(path`/courses/${course.courseId}/subscriptions`, { studentId });
    unplan(course.courseId);
  };
  return (
    <Action
      primary
      label={isOffer ? 'Accept seat' : 'Subscribe'}
      subject={course.name}
      run={subscribe}
      done={`The seat in ${course.name} is booked.`}
    />
  );
}

/** Gives up a seat. Only a registration can carry the waiver that the form may hold. */
export async function dropSeat(courseId: string, studentId: string, values: Values): Promise<void> {
  const waiver = waiverIn(values);
  await (waiver.waive
    ? post(path`/students/${studentId}/registrations`, { drop: [courseId], ...waiver })
    : giveUp('subscriptions', courseId, studentId));
  unplan(courseId);
}

export function Drop({ course, standing }: SeatProps): ReactElement {
  const { courseId, name } = course;
  return (
    <Action
      label="Drop"
      subject={name}
      ask={{ title: `Drop ${name}?`, confirm: 'Drop course', danger: true }}
      run={(values) => dropSeat(courseId, standing.studentId, values)}
      done={`${name} was dropped.`}
    >
      <p>
        The seat in {nameAndId(course)} is given up at once. If others are waiting, it goes to the
        first in line.
      </p>
      <DropConsequences course={course} />
      <Waiver />
    </Action>
  );
}

/** Takes a seat in exchange for one of the same term: both happen, or neither. */
export function Swap({ course, standing: { studentId, courses } }: SeatProps): ReactElement | null {
  if (!courses.some(({ term }) => term === course.term)) return null;
  const swap = async (values: Values): Promise<void> => {
    const [fromCourseId, toCourseId] = [values('from'), course.courseId];
    await post(path`/students/${studentId}/swaps`, { fromCourseId, toCourseId });
    [fromCourseId, toCourseId].forEach(unplan);
  };
  return (
    <Action
      label="Swap in"
      subject={course.name}
      ask={{ title: `Swap a course for ${course.name}`, confirm: 'Swap' }}
      run={swap}
      done={(_, values) => `${values('fromName')} was swapped for ${nameAndId(course)}.`}
    >
      <CourseToGiveUp course={course} studentId={studentId} />
    </Action>
  );
}

function CourseToGiveUp({
  course,
  studentId,
}: {
  course: Course;
  studentId: string;
}): ReactElement {
  const [chosenId, setChosenId] = useState('');
  const held = (useStanding(studentId).data?.courses ?? []).filter(
    ({ courseId, term }) => term === course.term && courseId !== course.courseId,
  );
  const chosen = held.find(({ courseId }) => courseId === chosenId);
  return (
    <>
      <Choice
        label="Course to give up"
        name="from"
        options={held.map((one) => [one.courseId, nameAndId(one)])}
        value={chosenId}
        onChange={(event) => setChosenId(event.target.value)}
        required
      />
      <p>
        {chosen && `You give up ${nameAndId(chosen)} and take ${nameAndId(course)}. `}
        The old seat is given up only if the new one can be taken.
      </p>
      {chosen && <input type="hidden" name="fromName" value={nameAndId(chosen)} />}
      {chosen && <DropConsequences course={chosen} />}
    </>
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

export function Leave({ course: { courseId, name }, standing, isOffer }: OfferProps): ReactElement {
  const [label, title] = isOffer
    ? ['Decline', `Decline the seat in ${name}?`]
    : ['Leave waitlist', `Leave the waitlist for ${name}?`];
  return (
    <Action
      label={label}
      subject={name}
      ask={{ title, confirm: label, danger: true }}
      run={() => giveUp('waitlist', courseId, standing.studentId)}
      done={
        isOffer
          ? `The seat in ${name} was declined.`
          : `The place in line for ${name} was given up.`
      }
    >
      <p>Joining again later starts at the end of the line.</p>
    </Action>
  );
}
