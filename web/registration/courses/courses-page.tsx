import type { ReactElement } from 'react';
import { Link, useSearchParams } from 'react-router';
import { usePage } from '../../kit/api/reads.js';
import { SearchBox } from '../../kit/controls/search-box.js';
import { Empty, Loaded } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Card, Page } from '../../kit/layout/page.js';
import { useCaller } from '../account/caller.js';
import { Offers } from '../students/offers.js';
import { OwnSeat } from '../students/own-seat.js';
import { type Standing, useStanding } from '../students/standing.js';
import { Availability, CourseName, type ListedCourse, SeatMeter } from './course.js';
import { NewCourse } from './course-actions.js';

const COLUMNS: Column<ListedCourse>[] = [
  { title: 'Course', kind: 'main', cell: (course) => <CourseName course={course} /> },
  { title: 'Seats', cell: ({ seats }) => <SeatMeter seats={seats} /> },
  { title: 'Status', cell: (course) => <Availability course={course} /> },
];

export function CoursesPage(): ReactElement {
  const { isRegistrar, studentId } = useCaller();
  const search = useSearchParams()[0].get('search');
  const courses = usePage<ListedCourse>('/catalogue', { search });
  const standing = useStanding(studentId);

  const empty = search ? (
    <Empty title="No course matches">Try a shorter part of its name.</Empty>
  ) : (
    <Empty title="No courses yet">
      {isRegistrar && (
        <>
          Add one, or <Link to="/import?kind=courses">import a file</Link>.
        </>
      )}
    </Empty>
  );
  const table = (columns: Column<ListedCourse>[]): ReactElement => (
    <PagedTable
      label="Courses"
      read={courses}
      columns={columns}
      keyOf={({ courseId }) => courseId}
      empty={empty}
    />
  );
  return (
    <Page
      title="Courses"
      lead="Seat counts update by themselves."
      actions={isRegistrar && <NewCourse />}
    >
      {standing.data && <Offers standing={standing.data} />}
      <SearchBox label="Search courses by name" />
      <Card>
        {studentId === null ? (
          table(COLUMNS)
        ) : (
          <Loaded read={standing}>{(own) => table([...COLUMNS, ownSeatColumn(own)])}</Loaded>
        )}
      </Card>
    </Page>
  );
}

function ownSeatColumn(standing: Standing): Column<ListedCourse> {
  return {
    title: 'Your seat',
    kind: 'actions',
    cell: (course) => <OwnSeat course={course} standing={standing} />,
  };
}
