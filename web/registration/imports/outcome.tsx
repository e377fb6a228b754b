import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { save } from '../../kit/api/request.js';
import { countOf, formatNumber, inWords } from '../../kit/display/format.js';
import { Callout, Empty } from '../../kit/display/states.js';
import { type Column, Table } from '../../kit/display/table.js';
import { Stats } from '../../kit/display/values.js';
import { Card } from '../../kit/layout/page.js';

interface RefusedRow {
  readonly line: number;
  readonly code: string;
  readonly message: string;
  readonly cells: string[];
}

export interface Report {
  readonly rows: number;
  readonly applied: number;
  readonly refused: number;
  readonly reasons: Record<string, number>;
  readonly alreadyImported: boolean;
  readonly ignoredColumns: string[];
  readonly refusedRows: RefusedRow[];
  readonly refusedCsv: string | null;
}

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

export function Outcome({ fileName, report }: { fileName: string; report: Report }): ReactElement {
  const { rows, applied, refused, ignoredColumns, refusedRows, refusedCsv } = report;
  if (report.alreadyImported) {
    return <Callout tone="info">{fileName} was imported before, so nothing changed.</Callout>;
  }
  const reasons = Object.entries(report.reasons).map(
    ([code, count]) => `${inWords(code).toLowerCase()} (${formatNumber(count)})`,
  );
  const download = refusedCsv !== null && (
    <button
      onClick={() => save(new Blob([refusedCsv], { type: 'text/csv' }), `refused-${fileName}`)}
    >
      <Download /> Download refused rows
    </button>
  );
  return (
    <>
      <Callout tone={refused > 0 ? 'warn' : 'good'}>
        {fileName}: {countOf(applied, 'row')} applied.
        {refused > 0 &&
          ` Refused: ${reasons.join(', ')}. Download those rows, mend them and import that file.`}
        {ignoredColumns.length > 0 && ` Ignored columns: ${ignoredColumns.join(', ')}.`}
      </Callout>
      <Stats values={{ Rows: rows, Applied: applied, Refused: refused }} />
      <Card
        title={
          refusedRows.length < refused
            ? `The first ${refusedRows.length} refused rows`
            : 'Refused rows'
        }
        actions={download}
      >
        <Table
          label="Refused rows"
          rows={refusedRows}
          columns={COLUMNS}
          keyOf={({ line }) => line}
          empty={<Empty title="No row was refused" />}
        />
      </Card>
    </>
  );
}
