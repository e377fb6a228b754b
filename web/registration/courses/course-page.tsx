import type { ReactElement } from 'react';
import { useAddressedId } from '../../kit/api/address-state.js';
import { path } from '../../kit/api/addresses.js';
import { useRead } from '../../kit/api/reads.js';
import { Loaded } from '../../kit/display/states.js';
import { Facts, Stats } from '../../kit/display/values.js';
import { Card, Page, Tabs } from '../../kit/layout/page.js';
import { useCaller } from '../account/caller.js';
import { History } from '../history/history.js';
import { OwnSeat } from '../students/own-seat.js';
import { forStudent, useStanding } from '../students/standing.js';
import { formatDeadline } from '../terms/term.js';
import { Availability, type ListedCourse } from './course.js';
import { CourseActions } from './course-actions.js';
import { describeCourse, useInstructors } from './course-fields.js';
import { Enrolment } from './enrolment.js';
import { Roster, Waitlist } from './roster.js';

export function CoursePage(): ReactElement {
  const courseId = useAddressedId();
  const { accountId, roles, isRegistrar, studentId } = useCaller();
  const read = useRead<ListedCourse>(path`/catalogue/${courseId}`);
  const standing = useStanding(studentId);
  return (
    <Page
      title={read.data?.name ?? 'Course'}
      lead={read.data && <Summary course={forStudent(read.data, standing.data)} />}
      back={
        isRegistrar || studentId
          ? { to: '/courses', label: 'Courses' }
          : { to: '/my-rosters', label: 'My rosters' }
      }
      actions={isRegistrar && read.data && <CourseActions course={read.data} />}
    >
      <Loaded read={read}>
        {(course) => (
          <>
            <Stats
              values={{
                Seats: course.seats.capacity,
                Taken: course.seats.taken,
                Offered: course.seats.offered,
                Waiting: course.seats.waiting,
              }}
            />
            <Particulars course={course} />
            {!isRegistrar &&
              roles.includes('instructor') &&
              course.instructors.includes(accountId ?? '') && <Tabs tabs={listsOf(course)} />}
            {studentId !== null && (
              <Loaded read={standing}>
                {(own) => (
                  <Card title="Your seat" actions={<OwnSeat course={course} standing={own} />} />
                )}
              </Loaded>
            )}
            {isRegistrar && (
              <>
                <Enrolment courseId={courseId} />
                <Tabs
                  tabs={{
                    ...listsOf(course),
                    history: [
                      'History',
                      <History of={path`/courses/${courseId}`} about="student" />,
                    ],
                  }}
                />
              </>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function listsOf(course: ListedCourse): Record<string, [string, ReactElement]> {
  return {
    roster: ['Roster', <Roster course={course} />],
    waitlist: ['Waitlist', <Waitlist course={course} />],
  };
}

function Particulars({ course }: { course: ListedCourse }): ReactElement | null {
  const instructors = useInstructors();
  const known = {
    ...course,
    name: '',
    instructors: useCaller().isRegistrar ? course.instructors : [],
  };
  const values = describeCourse(known, course.timeZone ?? undefined, instructors);
  if (!Object.values(values).some(Boolean)) return null;
  return (
    <Card padded>
      <Facts values={values} across />
    </Card>
  );
}

function Summary({ course }: { course: ListedCourse }): ReactElement {
  const { courseId, term, effectiveClosesAt: closesAt, timeZone } = course;
  const parts = [
    courseId,
    term,
    closesAt && `Enrolment until ${formatDeadline(closesAt, timeZone)}`,
  ];
  return (
    <>
      <Availability course={course} /> {parts.filter(Boolean).join(' · ')}
    </>
  );
}
