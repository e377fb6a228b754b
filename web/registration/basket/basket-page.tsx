import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { useLoaded } from '../../kit/api/reads.js';
import { post, request } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { countOf, formatNumber } from '../../kit/display/format.js';
import { Callout, Empty, Loaded } from '../../kit/display/states.js';
import { type Column, Table } from '../../kit/display/table.js';
import { Badge } from '../../kit/display/values.js';
import { Card, Page } from '../../kit/layout/page.js';
import {
  Availability,
  type Course,
  CourseName,
  creditsOf,
  type ListedCourse,
  nameAndId,
} from '../courses/course.js';
import { DropConsequences } from '../students/drop-consequences.js';
import { allowanceIn, forStudent, type Standing, useStanding } from '../students/standing.js';
import { useTerm } from '../terms/term.js';
import { plan, unplan, useBasket } from './basket.js';
import { clashesOf, Timetable } from './timetable.js';

interface Change {
  standing: Standing;
  added: ListedCourse[];
  dropped: Course[];
}

export function BasketPage({ studentId }: { studentId: string }): ReactElement {
  const basket = useBasket();
  const own = useStanding(studentId);
  const load = (signal: AbortSignal): Promise<ListedCourse[]> =>
    Promise.all(basket.add.map((id) => request<ListedCourse>(path`/catalogue/${id}`, { signal })));
  const chosen = useLoaded(['basket', ...basket.add], load, { steady: true });

  const changeOf = (standing: Standing, courses: ListedCourse[]): Change => ({
    standing,
    added: courses.filter(
      ({ courseId }) =>
        basket.add.includes(courseId) &&
        !standing.courses.some((held) => held.courseId === courseId),
    ),
    dropped: standing.courses.filter(({ courseId }) => basket.drop.includes(courseId)),
  });
  return (
    <Page
      title="Basket"
      lead="Plan your week, then register it in one step. A basket holds no seat."
    >
      <Loaded read={own}>
        {(standing) => (
          <Loaded read={chosen}>{(courses) => <Plan {...changeOf(standing, courses)} />}</Loaded>
        )}
      </Loaded>
    </Page>
  );
}

function Plan(change: Change): ReactElement {
  const { standing, added, dropped } = change;
  const rows = [...added, ...standing.courses];
  const listed = (course: Course): ListedCourse | undefined => added.find((one) => one === course);
  const state = (course: Course): ReactElement => {
    const wanted = listed(course);
    const isOffered = standing.waitlist.some(
      (place) => place.expiresAt && place.course.courseId === course.courseId,
    );
    if (wanted && isOffered) return <Badge tone="good">Offered to you</Badge>;
    if (wanted) return <Availability course={forStudent(wanted, standing)} />;
    return dropped.includes(course) ? (
      <Badge tone="warn">To be dropped</Badge>
    ) : (
      <Badge tone="good">Subscribed</Badge>
    );
  };
  const toggle = (course: Course): ReactElement => {
    const isDropped = dropped.includes(course);
    const isWanted = listed(course) !== undefined;
    return (
      <button
        onClick={({ detail: taps }) =>
          taps < 2 &&
          (isWanted ? unplan(course.courseId) : plan('drop', course.courseId, !isDropped))
        }
      >
        {isWanted ? 'Take out' : isDropped ? 'Keep' : 'Plan to drop'}
        <span className="unseen"> {course.name}</span>
      </button>
    );
  };
  const columns: Column<Course>[] = [
    { title: 'Course', kind: 'main', cell: (course) => <CourseName course={course} /> },
    { title: 'Status', cell: state },
    { title: 'Actions', kind: 'actions', cell: toggle },
  ];
  const actions = (
    <>
      <Link to="/courses">Find a course</Link>
      {added.length + dropped.length > 0 && <Register {...change} />}
    </>
  );
  return (
    <>
      <Card title="Your plan" actions={actions}>
        <Table
          label="Your plan"
          rows={rows}
          columns={columns}
          keyOf={({ courseId }) => courseId}
          empty={<Empty title="Your basket is empty" />}
        />
      </Card>
      {[...new Set(rows.map(({ term }) => term))].map((termId) => (
        <Week key={termId ?? ''} termId={termId} {...change} />
      ))}
    </>
  );
}

/** A term as it would be after the change. The server has the last word on its rules. */
function Week({
  termId,
  standing,
  added,
  dropped,
}: Change & { termId: string | null }): ReactElement {
  const term = useTerm(termId);
  const courses = [...standing.courses, ...added].filter(
    (course) => course.term === termId && !dropped.includes(course),
  );
  const credits = creditsOf(courses);
  const limit = allowanceIn(standing, termId)?.maxCredits ?? term?.maxCredits ?? Infinity;
  const missing = courses.filter(
    ({ requires }) => requires && !courses.some(({ sectionOf }) => sectionOf === requires),
  );
  const problems = [
    ...clashesOf(courses).map(([one, other]) => `${one.name} clashes with ${other.name}.`),
    ...missing.map(({ name, requires }) => `${name} needs a section of ${requires} as well.`),
    ...(credits > limit ? [`That is ${countOf(credits - limit, 'credit')} over your limit.`] : []),
  ];
  const total = (
    <Badge tone={credits > limit ? 'bad' : 'plain'}>
      {limit === Infinity
        ? countOf(credits, 'credit')
        : `${formatNumber(credits)} of ${countOf(limit, 'credit')}`}
    </Badge>
  );
  const hasBody = problems.length > 0 || courses.some(({ meetings }) => meetings.length > 0);
  return (
    <Card title={term?.name ?? termId ?? 'Courses without a term'} actions={total} padded={hasBody}>
      {problems.length > 0 && <Callout tone="warn">{problems.join(' ')}</Callout>}
      <Timetable courses={courses} planned={added.map(({ courseId }) => courseId)} />
    </Card>
  );
}

function Register({ standing: { studentId }, added, dropped }: Change): ReactElement {
  const idsOf = (courses: Course[]): string[] => courses.map(({ courseId }) => courseId);
  const sentence = (verb: string, courses: Course[]): string =>
    courses.length > 0 ? `${verb} ${courses.map(nameAndId).join(', ')}. ` : '';
  const register = async (): Promise<void> => {
    await post(path`/students/${studentId}/registrations`, {
      add: idsOf(added),
      drop: idsOf(dropped),
    });
    idsOf([...added, ...dropped]).forEach(unplan);
  };
  return (
    <Action
      primary
      label="Register"
      ask={{ title: 'Register this plan?', confirm: 'Register' }}
      run={register}
      done={sentence('You are registered for', added) + sentence('You dropped', dropped)}
    >
      <p>
        {sentence('You add', added)}
        {sentence('You drop', dropped)}
        Either all of it happens, or nothing.
      </p>
      {dropped.map((course) => (
        <DropConsequences key={course.courseId} course={course} />
      ))}
    </Action>
  );
}
