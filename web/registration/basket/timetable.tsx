import type { ReactElement } from 'react';
import type { Course } from '../courses/course.js';
import { type Day, DAYS, type Meeting, overlap } from '../courses/meetings.js';
import './timetable.css';

interface TimetableProps {
  /** Of one term. */
  courses: readonly Course[];
  /** The ids of those that are only planned. */
  planned?: readonly string[];
}

type Slot = Meeting & { course: Course };

const hoursOf = (time: string): number => Number(time.slice(0, 2)) + Number(time.slice(3)) / 60;

/** The pairs of courses that meet at the same time. */
export function clashesOf(courses: readonly Course[]): [Course, Course][] {
  return courses.flatMap((one, index) =>
    courses
      .slice(index + 1)
      .filter((other) => one.meetings.some((a) => other.meetings.some((b) => overlap(a, b))))
      .map((other): [Course, Course] => [one, other]),
  );
}

/** A week, with a column for each day. On a phone the days are a list. */
export function Timetable({ courses, planned = [] }: TimetableProps): ReactElement | null {
  const slots = courses
    .flatMap((course) =>
      course.meetings.flatMap((meeting) =>
        meeting.days.map((day): Slot => ({ ...meeting, days: [day], course })),
      ),
    )
    .sort((one, other) => one.start.localeCompare(other.start));
  if (slots.length === 0) return null;
  const first = Math.floor(hoursOf(slots[0]!.start));
  const span = Math.ceil(Math.max(...slots.map(({ end }) => hoursOf(end)))) - first;
  const on = (day: Day): Slot[] => slots.filter(({ days }) => days[0] === day);
  const days = (Object.keys(DAYS) as Day[]).filter((day, index) => index < 5 || on(day).length > 0);

  const entry = (slot: Slot, index: number, { lane, lanes }: Lane): ReactElement => {
    const { course, start, end } = slot;
    const clashes = slots.some((other) => other.course !== course && overlap(slot, other));
    const isPlanned = planned.includes(course.courseId);
    const style = {
      top: `${((hoursOf(start) - first) / span) * 100}%`,
      minHeight: `${((hoursOf(end) - hoursOf(start)) / span) * 100}%`,
      left: `${(lane / lanes) * 100}%`,
      width: `${100 / lanes}%`,
    };
    return (
      <li key={index} className={clashes ? 'bad' : isPlanned ? 'info' : 'good'} style={style}>
        <strong title={course.name}>{course.name}</strong>
        <span>
          {start}–{end}
          {clashes ? ' Clash' : isPlanned && ' Planned'}
        </span>
      </li>
    );
  };
  return (
    <div className="timetable" role="group" aria-label="Weekly timetable">
      {days.map((day) => (
        <div key={day}>
          <h3>{DAYS[day]}</h3>
          <ul style={{ height: `${span * 3.5}rem` }}>
            {lanesOf(on(day)).map((lane, index) => entry(lane.slot, index, lane))}
          </ul>
        </div>
      ))}
    </div>
  );
}

interface Lane {
  readonly slot: Slot;
  readonly lane: number;
  readonly lanes: number;
}

/** Puts a day's slots side by side for as long as they overlap. They come in order of start. */
function lanesOf(slots: readonly Slot[]): Lane[] {
  const groups: Slot[][] = [];
  for (const slot of slots) {
    const last = groups.at(-1);
    if (last?.some((other) => overlap(slot, other))) last.push(slot);
    else groups.push([slot]);
  }
  return groups.flatMap((group) =>
    group.map((slot, lane) => ({ slot, lane, lanes: group.length })),
  );
}
