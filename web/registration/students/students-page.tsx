import type { ReactElement } from 'react';
import { Link, useSearchParams } from 'react-router';
import { usePage } from '../../kit/api/reads.js';
import { SearchBox } from '../../kit/controls/search-box.js';
import { Empty } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Card, Page } from '../../kit/layout/page.js';
import { InviteAll } from '../account/student-login.js';
import { type Student, StudentName, StudentStatus } from './student.js';
import { NewStudent } from './student-actions.js';

const COLUMNS: Column<Student>[] = [
  { title: 'Student', kind: 'main', cell: (student) => <StudentName student={student} /> },
  { title: 'E-mail', cell: ({ email }) => email },
  { title: 'Status', cell: (student) => <StudentStatus student={student} /> },
];

export function StudentsPage(): ReactElement {
  const search = useSearchParams()[0].get('search');
  const read = usePage<Student>('/students', { q: search });
  const empty = search ? (
    <Empty title="No student matches">Try fewer words, or a part of one.</Empty>
  ) : (
    <Empty title="No students yet">
      Add one, or <Link to="/import?kind=students">import a file</Link>.
    </Empty>
  );
  return (
    <Page
      title="Students"
      lead="Everyone who has been registered."
      actions={
        <>
          <InviteAll />
          <NewStudent />
        </>
      }
    >
      <SearchBox label="Search students by name, id or address" />
      <Card>
        <PagedTable
          label="Students"
          read={read}
          columns={COLUMNS}
          keyOf={({ studentId }) => studentId}
          empty={empty}
        />
      </Card>
    </Page>
  );
}
