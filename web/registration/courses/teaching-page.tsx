import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { usePage } from '../../kit/api/reads.js';
import { Empty } from '../../kit/display/states.js';
import { PagedTable } from '../../kit/display/table.js';
import { Card, Page } from '../../kit/layout/page.js';
import { type Course, CourseName } from './course.js';

export function TeachingPage({ accountId }: { accountId: string }): ReactElement {
  const read = usePage<Course>(path`/instructors/${accountId}/courses`);
  return (
    <Page title="My rosters" lead="Open a course to see its students and its waitlist.">
      <Card>
        <PagedTable
          label="Courses that you teach"
          read={read}
          columns={[
            { title: 'Course', kind: 'main', cell: (course) => <CourseName course={course} /> },
            {
              title: 'Seats',
              kind: 'number',
              cell: ({ capacity, status }) => (status === 'cancelled' ? 'Cancelled' : capacity),
            },
          ]}
          keyOf={({ courseId }) => courseId}
          empty={
            <Empty title="You teach no course yet">
              The registrar names each course's instructors.
            </Empty>
          }
        />
      </Card>
    </Page>
  );
}
