import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { usePage } from '../../kit/api/reads.js';
import { formatTime } from '../../kit/display/format.js';
import { Empty } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Card } from '../../kit/layout/page.js';
import { useCaller } from '../account/caller.js';
import { useTerms } from '../terms/term.js';
import { type Entry, sentenceOf } from './sentences.js';

interface HistoryProps {
  /** The API's address of a student or a course. */
  of: string;
  /** The other party of an entry. */
  about: 'student' | 'course';
}

export function History({ of, about }: HistoryProps): ReactElement {
  const read = usePage<Entry>(`${of}/timeline`);
  const { accountId } = useCaller();
  const terms = useTerms();
  // An entry with no course is on the clock of the term that it names, or that all terms share.
  const zones = new Set(terms.map(({ timeZone }) => timeZone));
  const zoneOf = ({ course, timeZone, data }: Entry): string | null => {
    const named = terms.find(({ termId }) => termId === data.termId)?.timeZone;
    return course ? timeZone : (named ?? (zones.size === 1 ? terms[0]!.timeZone : null));
  };
  const columns: Column<Entry>[] = [
    {
      title: 'What happened',
      kind: 'main',
      cell: (entry) => (
        <p className="sentence">{sentenceOf({ ...entry, timeZone: zoneOf(entry) }, accountId)}</p>
      ),
    },
    {
      title: about === 'student' ? 'Student' : 'Course',
      cell: ({ [about]: party }) =>
        party && <Link to={path`/${about}s/${party.id}`}>{party.id}</Link>,
    },
    { title: 'When', cell: (entry) => <time>{formatTime(entry.occurredAt, zoneOf(entry))}</time> },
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
