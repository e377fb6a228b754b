import type { ReactElement } from 'react';
import { useAddressedId } from '../../kit/api/address-state.js';
import { path } from '../../kit/api/addresses.js';
import { useRead } from '../../kit/api/reads.js';
import { Loaded } from '../../kit/display/states.js';
import { Page, Tabs } from '../../kit/layout/page.js';
import { useCaller } from '../account/caller.js';
import { LoginStatus, StudentLogin } from '../account/student-login.js';
import { History } from '../history/history.js';
import { Endings } from './endings.js';
import { AddCourse, ChangeSeveral, Holds, SetAllowance } from './office-actions.js';
import { useStanding } from './standing.js';
import { StandingLists } from './standing-lists.js';
import { type Student, StudentStatus } from './student.js';
import { DownloadData, Erase, StudentActions } from './student-actions.js';
import { TermCards } from './term-cards.js';

export function StudentPage(): ReactElement {
  const address = path`/students/${useAddressedId()}`;
  const read = useRead<Student>(address);
  const { isAdmin } = useCaller();
  const lead = read.data && (
    <>
      <StudentStatus student={read.data} /> <LoginStatus studentId={read.data.studentId} />{' '}
      {[read.data.studentId, read.data.email].filter(Boolean).join(' · ')}
    </>
  );
  return (
    <Page
      title={read.data?.name ?? 'Student'}
      lead={lead}
      back={{ to: '/students', label: 'Students' }}
      actions={
        read.data && (
          <>
            <StudentActions student={read.data} />
            {isAdmin && <DownloadData studentId={read.data.studentId} label="Personal data" />}
            {isAdmin && <Erase student={read.data} />}
          </>
        )
      }
    >
      <Loaded read={read}>
        {(student) => (
          <Tabs
            tabs={{
              courses: ['Courses', <Courses student={student} />],
              login: ['Login', <StudentLogin student={student} />],
              history: ['History', <History of={address} about="course" />],
            }}
          />
        )}
      </Loaded>
    </Page>
  );
}

function Courses({ student }: { student: Student }): ReactElement {
  const read = useStanding(student.studentId);
  return (
    <Loaded read={read}>
      {(standing) => {
        const both = { student, standing };
        const isActive = student.status === 'registered';
        const add = isActive && (
          <>
            <ChangeSeveral {...both} />
            <AddCourse student={student} />
          </>
        );
        return (
          <div className="stack">
            {isActive && <Holds {...both} />}
            <Endings studentId={student.studentId} />
            <StandingLists standing={standing} add={add} />
            {isActive && (
              <TermCards
                standing={standing}
                actions={(term) => <SetAllowance student={student} term={term} />}
              />
            )}
          </div>
        );
      }}
    </Loaded>
  );
}
