import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useFilters } from '../../kit/api/address-state.js';
import { usePage } from '../../kit/api/reads.js';
import { Choice, Field } from '../../kit/controls/field.js';
import { SearchBox } from '../../kit/controls/search-box.js';
import { Empty, Loaded } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Card, Page } from '../../kit/layout/page.js';
import { useCaller } from '../account/caller.js';
import { useBasket } from '../basket/basket.js';
import { OwnSeat } from '../students/own-seat.js';
import { forStudent, type Standing, useStanding } from '../students/standing.js';
import { useTerms } from '../terms/term.js';
import { Availability, CourseName, type ListedCourse, SeatMeter } from './course.js';
import { NewCourse } from './course-actions.js';
import { DAYS } from './meetings.js';

const columnsFor = (standing?: Standing): Column<ListedCourse>[] => [
  { title: 'Course', kind: 'main', cell: (course) => <CourseName course={course} /> },
  { title: 'Seats', cell: ({ seats }) => <SeatMeter seats={seats} /> },
  { title: 'Status', cell: (course) => <Availability course={forStudent(course, standing)} /> },
];

export function CoursesPage(): ReactElement {
  const { isRegistrar, studentId } = useCaller();
  const [filters] = useFilters();
  const [q, term, day, free] = ['search', 'term', 'day', 'free'].map((name) => filters.get(name));
  const courses = usePage<ListedCourse>('/catalogue', { q, term, day, free });
  const standing = useStanding(studentId);
  const planned = useBasket().add.length;

  const empty = [q, term, day, free].some(Boolean) ? (
    <Empty title="No course matches">Try fewer words or fewer filters.</Empty>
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
      actions={
        <>
          {studentId !== null && <Link to="/basket">Basket and timetable ({planned})</Link>}
          {isRegistrar && <NewCourse />}
        </>
      }
    >
      <Filters />
      <Card>
        {studentId === null ? (
          table(columnsFor())
        ) : (
          <Loaded read={standing}>
            {(own) => table([...columnsFor(own), ownSeatColumn(own)])}
          </Loaded>
        )}
      </Card>
    </Page>
  );
}

function Filters(): ReactElement {
  const [filters, change] = useFilters();
  const terms = useTerms().map(({ termId, name }) => [termId, name] as const);
  const choice = (
    name: string,
    label: string,
    options: (readonly [string, string])[],
  ): ReactElement => (
    <Choice
      label={label}
      options={[['', `Any ${name}`], ...options]}
      value={filters.get(name) ?? ''}
      onChange={(event) => change({ [name]: event.target.value }, true)}
    />
  );
  return (
    <div className="filters">
      <SearchBox label="Search courses by name or code" />
      {terms.length > 0 && choice('term', 'Offered in', terms)}
      {choice('day', 'Meets on', Object.entries(DAYS))}
      <Field
        type="checkbox"
        label="With a free seat"
        checked={filters.has('free')}
        onChange={(event) => change({ free: event.target.checked ? 'true' : null }, true)}
      />
    </div>
  );
}

function ownSeatColumn(standing: Standing): Column<ListedCourse> {
  return {
    title: 'Your seat',
    kind: 'actions',
    cell: (course) => <OwnSeat course={course} standing={standing} />,
  };
}
