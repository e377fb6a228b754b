import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useAddressedId, useFilters } from '../../kit/api/address-state.js';
import { path, withQuery } from '../../kit/api/addresses.js';
import { usePage, useRead } from '../../kit/api/reads.js';
import { download } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Choice, Field } from '../../kit/controls/field.js';
import { formatDay, inWords } from '../../kit/display/format.js';
import { Empty, Loaded } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Badge, Facts } from '../../kit/display/values.js';
import { Card, Page, Tabs } from '../../kit/layout/page.js';
import type { Term } from './term.js';
import { describeTerm, EditTerm } from './term-actions.js';
import { TermStatus } from './terms-page.js';

interface Enrolment {
  readonly studentId: string;
  readonly courseId: string;
  readonly status: keyof typeof TONES;
}

const TONES = { enrolled: 'good', dropped: 'plain', withdrawn: 'warn' } as const;
const FORMATS = [
  ['', 'Rollbook'],
  ['canvas', 'Canvas'],
  ['moodle', 'Moodle'],
] as const;
const COLUMNS: Column<Enrolment>[] = [
  {
    title: 'Student',
    kind: 'main',
    cell: ({ studentId }) => <Link to={path`/students/${studentId}`}>{studentId}</Link>,
  },
  {
    title: 'Course',
    cell: ({ courseId }) => <Link to={path`/courses/${courseId}`}>{courseId}</Link>,
  },
  { title: 'Status', cell: ({ status }) => <Badge tone={TONES[status]}>{inWords(status)}</Badge> },
];

export function TermPage(): ReactElement {
  const read = useRead<Term>(path`/terms/${useAddressedId()}`);
  const lead = read.data && (
    <>
      <TermStatus term={read.data} /> {read.data.termId} ·{' '}
      <Link to={withQuery('/courses', { term: read.data.termId })}>Its courses</Link>
    </>
  );
  return (
    <Page
      title={read.data?.name ?? 'Term'}
      lead={lead}
      back={{ to: '/terms', label: 'Terms' }}
      actions={read.data && <EditTerm term={read.data} />}
    >
      <Loaded read={read}>
        {(term) => (
          <Tabs
            tabs={{
              dates: [
                'Dates',
                <Card padded>
                  <Facts values={describeTerm(term)} across />
                </Card>,
              ],
              enrolments: ['Enrolments', <Enrolments term={term} />],
            }}
          />
        )}
      </Loaded>
    </Page>
  );
}

function Enrolments({ term: { termId, name, timeZone } }: { term: Term }): ReactElement {
  const [filters, change] = useFilters();
  const asOf = filters.get('asOf') ?? '';
  const format = filters.get('format') ?? '';
  const address = path`/terms/${termId}/enrolments`;
  const read = usePage<Enrolment>(address, { asOf });
  const fileName = `${['enrolments', termId, asOf, format].filter(Boolean).join('-')}.csv`;
  return (
    <div className="stack">
      <div className="filters">
        <Field
          label={`As of the end of this day in ${timeZone}`}
          type="date"
          max="9999-12-31"
          defaultValue={asOf}
          onChange={(event) => change({ asOf: event.target.value }, true)}
        />
        <Choice
          label="File for"
          options={FORMATS}
          value={format}
          onChange={(event) => change({ format: event.target.value }, true)}
        />
        <Action
          label={
            <>
              <Download /> Download CSV
            </>
          }
          run={() => download(withQuery(`${address}.csv`, { asOf, format }), fileName)}
          done={`The enrolments of ${name} as of ${Date.parse(asOf) ? formatDay(asOf) : 'now'} were downloaded.`}
        />
      </div>
      <Card>
        <PagedTable
          label="Enrolments"
          read={read}
          columns={COLUMNS}
          keyOf={({ studentId, courseId }) => JSON.stringify([studentId, courseId])}
          empty={
            <Empty title={asOf ? 'Nobody had registered by then' : 'Nobody has registered yet'} />
          }
        />
      </Card>
    </div>
  );
}
