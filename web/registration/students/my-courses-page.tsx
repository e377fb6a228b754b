import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { Loaded } from '../../kit/display/states.js';
import { Page } from '../../kit/layout/page.js';
import { Offers } from './offers.js';
import { useStanding } from './standing.js';
import { StandingLists } from './standing-lists.js';
import { DownloadData } from './student-actions.js';

export function MyCoursesPage({ studentId }: { studentId: string }): ReactElement {
  const read = useStanding(studentId);
  return (
    <Page
      title="My courses"
      lead="Your seats, and your places in line."
      actions={<DownloadData studentId={studentId} label="My data" />}
    >
      <Loaded read={read}>
        {(standing) => (
          <>
            <Offers standing={standing} />
            <StandingLists standing={standing} add={<Link to="/courses">Find a course</Link>} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
