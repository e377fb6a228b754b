import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { usePage } from '../../kit/api/reads.js';
import { formatTime } from '../../kit/display/format.js';
import { Empty } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Badge } from '../../kit/display/values.js';
import { Card, Page } from '../../kit/layout/page.js';
import { formatDeadline, isPast, type Term } from './term.js';
import { NewTerm } from './term-actions.js';

const COLUMNS: Column<Term>[] = [
  {
    title: 'Term',
    kind: 'main',
    cell: ({ termId, name }) => (
      <>
        <Link to={path`/terms/${termId}`}>{name}</Link>
        <small>{termId}</small>
      </>
    ),
  },
  { title: 'Opens', cell: ({ opensAt, timeZone }) => opensAt && formatTime(opensAt, timeZone) },
  { title: 'Ends', cell: ({ endsAt, timeZone }) => endsAt && formatDeadline(endsAt, timeZone) },
  { title: 'Status', cell: (term) => <TermStatus term={term} /> },
];

export function TermsPage(): ReactElement {
  return (
    <Page
      title="Terms"
      lead="A term gives its courses their deadlines and a credit limit."
      actions={<NewTerm />}
    >
      <Card>
        <PagedTable
          label="Terms"
          read={usePage<Term>('/terms')}
          columns={COLUMNS}
          keyOf={({ termId }) => termId}
          empty={<Empty title="No terms yet" />}
        />
      </Card>
    </Page>
  );
}

export function TermStatus({ term: { opensAt, addUntil, endsAt } }: { term: Term }): ReactElement {
  if (isPast(endsAt)) return <Badge tone="plain">Ended</Badge>;
  if (isPast(addUntil)) return <Badge tone="info">Under way</Badge>;
  if (opensAt && !isPast(opensAt)) return <Badge tone="info">Not yet open</Badge>;
  return <Badge tone="good">Open for registration</Badge>;
}
