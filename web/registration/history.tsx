import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../kit/api/addresses.js';
import { usePage } from '../kit/api/reads.js';
import { formatTime, inWords } from '../kit/display/format.js';
import { Empty } from '../kit/display/states.js';
import { type Column, PagedTable } from '../kit/display/table.js';
import { Card } from '../kit/layout/page.js';

interface Entry {
  readonly position: number;
  readonly type: string;
  readonly occurredAt: string;
  readonly data: Record<string, unknown>;
}

interface HistoryProps {
  /** The API's address of a student or a course. */
  of: string;
  /** The field that names the other party of an entry. */
  about: 'studentId' | 'courseId';
}

export function History({ of, about }: HistoryProps): ReactElement {
  const read = usePage<Entry>(`${of}/history`);
  const [title, list] = about === 'studentId' ? ['Student', 'students'] : ['Course', 'courses'];
  const columns: Column<Entry>[] = [
    { title: 'What happened', kind: 'main', cell: ({ type }) => inWords(type) },
    {
      title,
      cell: ({ data: { [about]: id } }) =>
        typeof id === 'string' && <Link to={path`/${list}/${id}`}>{id}</Link>,
    },
    { title: 'When', cell: ({ occurredAt }) => <time>{formatTime(occurredAt)}</time> },
  ];
  return (
    <Card>
      <PagedTable
        label="History"
        read={read}
        columns={columns}
        keyOf={({ position }) => position}
        empty={<Empty title="Nothing has happened yet" />}
      />
    </Card>
  );
}
