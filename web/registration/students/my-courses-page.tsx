import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { Loaded } from '../../kit/display/states.js';
import { Page, Tabs } from '../../kit/layout/page.js';
import { History } from '../history/history.js';
import { Endings } from './endings.js';
import { useStanding } from './standing.js';
import { StandingLists } from './standing-lists.js';
import { DownloadData, EditStudent } from './student-actions.js';
import { TermCards } from './term-cards.js';

export function MyCoursesPage({ studentId }: { studentId: string }): ReactElement {
  const read = useStanding(studentId);
  const courses = (
    <Loaded read={read}>
      {(standing) => (
        <div className="stack">
          <Endings studentId={studentId} />
          <StandingLists standing={standing} add={<Link to="/courses">Find a course</Link>} />
          <TermCards standing={standing} />
        </div>
      )}
    </Loaded>
  );
  const actions = (
    <>
      <EditStudent studentId={studentId} label="My details" title="Edit your details" />
      <DownloadData studentId={studentId} label="My data" />
    </>
  );
  return (
    <Page title="My courses" lead="Your seats, places in line and deadlines." actions={actions}>
      <Tabs
        tabs={{
          courses: ['Overview', courses],
          history: ['History', <History of={path`/students/${studentId}`} about="course" />],
        }}
      />
    </Page>
  );
}
