import type { ReactElement } from 'react';
import { useAddressedId } from '../../kit/api/address-state.js';
import { path } from '../../kit/api/addresses.js';
import { useRead } from '../../kit/api/reads.js';
import { formatTime } from '../../kit/display/format.js';
import { Loaded } from '../../kit/display/states.js';
import { Stats } from '../../kit/display/values.js';
import { Card, Page, Tabs } from '../../kit/layout/page.js';
import { useCaller } from '../account/caller.js';
import { History } from '../history.js';
import { Offers } from '../students/offers.js';
import { OwnSeat } from '../students/own-seat.js';
import { useStanding } from '../students/standing.js';
import { Availability, type ListedCourse } from './course.js';
import { CourseActions } from './course-actions.js';
import { Enrolment } from './enrolment.js';
import { Roster, Waitlist } from './roster.js';

export function CoursePage(): ReactElement {
  const courseId = useAddressedId();
  const { isRegistrar, studentId } = useCaller();
  const read = useRead<ListedCourse>(path`/catalogue/${courseId}`);
  const standing = useStanding(studentId);
  return (
    <Page
      title={read.data?.name ?? 'Course'}
      lead={read.data && <Summary course={read.data} />}
      back={{ to: '/courses', label: 'Courses' }}
      actions={isRegistrar && read.data && <CourseActions course={read.data} />}
    >
      <Loaded read={read}>
        {(course) => (
          <>
            {standing.data && <Offers standing={standing.data} />}
            <Stats
              values={{
                Seats: course.seats.capacity,
                Taken: course.seats.taken,
                Offered: course.seats.offered,
                Waiting: course.seats.waiting,
              }}
            />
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
                    roster: ['Roster', <Roster course={course} />],
                    waitlist: ['Waitlist', <Waitlist course={course} />],
                    history: [
                      'History',
                      <History of={path`/courses/${courseId}`} about="studentId" />,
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

function Summary({ course }: { course: ListedCourse }): ReactElement {
  const { courseId, term, closesAt } = course;
  const parts = [courseId, term, closesAt && `Enrolment until ${formatTime(closesAt)}`];
  return (
    <>
      <Availability course={course} /> {parts.filter(Boolean).join(' · ')}
    </>
  );
}
