import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { usePage, useRead } from '../../kit/api/reads.js';
import { formatNumber, formatTime, inWords } from '../../kit/display/format.js';
import { Callout, Empty, Loaded } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Badge } from '../../kit/display/values.js';
import { Card, Page } from '../../kit/layout/page.js';
import { Outcome } from './outcome.js';
import type { RefusedRow, Report } from './upload.js';

interface PastImport {
  readonly importId: number;
  readonly kind: string;
  readonly fileName: string | null;
  readonly status: 'running' | 'interrupted' | 'finished';
  readonly startedAt: string;
  readonly report: Report | null;
}

/** An import that refuses every row, or that ends, adds nothing to the log. */
const LIVE = { every: 2000 };
const TONES = { running: 'info', interrupted: 'warn', finished: 'good' } as const;
const nameOf = ({ fileName, importId }: PastImport): string => fileName ?? `Import ${importId}`;

const COLUMNS: Column<PastImport>[] = [
  {
    title: 'File',
    kind: 'main',
    cell: (past) => (
      <>
        <Link to={`/import?report=${past.importId}`}>{nameOf(past)}</Link>
        <small>{inWords(past.kind)}</small>
      </>
    ),
  },
  { title: 'Started', cell: ({ startedAt }) => formatTime(startedAt) },
  { title: 'Status', cell: ({ status }) => <Badge tone={TONES[status]}>{inWords(status)}</Badge> },
  {
    title: 'Applied',
    kind: 'number',
    cell: ({ report }) => report && formatNumber(report.applied),
  },
  {
    title: 'Refused',
    kind: 'number',
    cell: ({ report }) => report && formatNumber(report.refused),
  },
];

/** Every import, newest first, each with a link to its report. */
export function PastImports(): ReactElement {
  return (
    <Card title="Past imports">
      <PagedTable
        label="Past imports"
        read={usePage<PastImport>('/past-imports', {}, LIVE)}
        columns={COLUMNS}
        keyOf={({ importId }) => importId}
        empty={<Empty title="Nothing has been imported yet" />}
      />
    </Card>
  );
}

/** The report of one past import. */
export function ReportPage({ importId }: { importId: string }): ReactElement {
  const address = path`/past-imports/${importId}`;
  const read = useRead<PastImport & { refusedRows: RefusedRow[] }>(address, LIVE);
  return (
    <Page title="Import report" back={{ to: '/import', label: 'Import' }}>
      <Loaded read={read}>
        {(past) =>
          past.report ? (
            <Outcome
              fileName={nameOf(past)}
              report={{ ...past.report, refusedRows: past.refusedRows }}
            />
          ) : (
            <Callout tone={TONES[past.status]}>
              {past.status === 'running'
                ? `${nameOf(past)} is still being imported.`
                : `${nameOf(past)} was interrupted. Import the same file again, and it goes on where it stopped.`}
            </Callout>
          )
        }
      </Loaded>
    </Page>
  );
}
