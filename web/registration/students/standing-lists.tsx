import type { ReactElement, ReactNode } from 'react';
import { Empty } from '../../kit/display/states.js';
import { Table } from '../../kit/display/table.js';
import { Card } from '../../kit/layout/page.js';
import { CourseName } from '../courses/course.js';
import { Drop, Leave } from './seat-actions.js';
import { PlaceInLine, type Standing } from './standing.js';

interface StandingListsProps {
  standing: Standing;
  /** How to get a seat. */
  add: ReactNode;
}

export function StandingLists({ standing, add }: StandingListsProps): ReactElement {
  return (
    <div className="stack">
      <Card title="Subscribed" actions={add}>
        <Table
          label="Subscribed courses"
          rows={standing.courses}
          keyOf={({ courseId }) => courseId}
          empty={<Empty title="No courses yet" />}
          columns={[
            { title: 'Course', kind: 'main', cell: (course) => <CourseName course={course} /> },
            {
              title: 'Actions',
              kind: 'actions',
              cell: (course) => <Drop course={course} standing={standing} />,
            },
          ]}
        />
      </Card>
      <Card title="Waitlists">
        <Table
          label="Waitlists"
          rows={standing.waitlist}
          keyOf={({ course }) => course.courseId}
          empty={<Empty title="Not on any waitlist" />}
          columns={[
            { title: 'Course', kind: 'main', cell: ({ course }) => <CourseName course={course} /> },
            {
              title: 'Place',
              cell: (place) => <PlaceInLine place={place} course={place.course} />,
            },
            {
              title: 'Actions',
              kind: 'actions',
              cell: ({ course }) => <Leave course={course} standing={standing} />,
            },
          ]}
        />
      </Card>
    </div>
  );
}
