import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { download } from '../../kit/api/request.js';
import { Button } from '../../kit/controls/action.js';
import { countOf, formatNumber, inWords } from '../../kit/display/format.js';
import { Callout, Empty } from '../../kit/display/states.js';
import { type Column, Table } from '../../kit/display/table.js';
import { Stats } from '../../kit/display/values.js';
import { Card } from '../../kit/layout/page.js';
import type { RefusedRow, Report } from './upload.js';

const COLUMNS: Column<RefusedRow>[] = [
  { title: 'Line', kind: 'number', cell: ({ line }) => formatNumber(line) },
  {
    title: 'Reason',
    kind: 'main',
    cell: ({ code, message }) => (
      <>
        {inWords(code)}
        <small>{message.replace(`${inWords(code)}: `, '')}</small>
      </>
    ),
  },
  { title: 'Row', cell: ({ cells }) => <code>{cells.join(', ')}</code> },
];

/** Refused rows, with their reasons. */
export function RefusedRows({ label, rows }: { label: string; rows: RefusedRow[] }): ReactElement {
  const empty = (
    <Empty title="These rows are not kept">
      Those of an upload here are kept for 30 days, or until any student is erased.
    </Empty>
  );
  return (
    <Table
      label={label}
      rows={rows}
      columns={COLUMNS}
      keyOf={(row) => rows.indexOf(row)}
      empty={empty}
    />
  );
}

/** What may have been misread, and what was not read. */
export function Warnings({ report }: { report: Report }): ReactElement {
  return (
    <>
      {report.warnings.map(({ message }) => (
        <Callout key={message} tone="warn">
          {message}
        </Callout>
      ))}
      {report.ignoredColumns.length > 0 && (
        <Callout tone="plain">Ignored columns: {report.ignoredColumns.join(', ')}.</Callout>
      )}
    </>
  );
}

/** The report of a finished import. */
export function Outcome({ fileName, report }: { fileName: string; report: Report }): ReactElement {
  const { importId, rows, applied, refused, skipped, refusedRows } = report;
  const reasons = Object.entries(report.reasons).map(
    ([code, count]) => `${inWords(code).toLowerCase()} (${formatNumber(count)})`,
  );
  const isKept = refusedRows.length > 0;
  const isCut = isKept && refusedRows.length < refused;
  const button = (
    <Button
      label={
        <>
          <Download /> Download refused rows
        </>
      }
      press={() =>
        download(path`/past-imports/${importId ?? ''}/refused.csv`, `refused-${fileName}`)
      }
    />
  );
  return (
    <>
      <Callout tone={refused > 0 ? 'warn' : 'good'}>
        {fileName}: {countOf(applied, 'row')} applied.
        {refused > 0 && ` Refused: ${reasons.join(', ')}.`}
        {isKept && ' Download those rows, mend them and import that file.'}
      </Callout>
      <Warnings report={report} />
      <Stats values={{ Rows: rows, Applied: applied, Refused: refused, Skipped: skipped }} />
      {refused > 0 && (
        <Card
          title={isCut ? `The first ${refusedRows.length} refused rows` : 'Refused rows'}
          actions={isKept && button}
        >
          <RefusedRows label="Refused rows" rows={refusedRows} />
        </Card>
      )}
    </>
  );
}
