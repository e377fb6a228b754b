import type { ReactElement } from 'react';
import { explain } from '../../kit/api/problem.js';
import { countOf, formatNumber, inWords } from '../../kit/display/format.js';
import { Callout, Empty } from '../../kit/display/states.js';
import { type Column, Table } from '../../kit/display/table.js';
import { Badge } from '../../kit/display/values.js';
import { Card } from '../../kit/layout/page.js';
import { RefusedRows, Warnings } from './outcome.js';
import { isGuessed, type PreviewRow, type Trial, Unreadable } from './upload.js';

const OUTCOMES = {
  valid: <Badge tone="good">Good</Badge>,
  skipped: <Badge tone="plain">Skipped</Badge>,
  refused: <Badge tone="bad">Bad</Badge>,
};
const REMEDIES = {
  encoding: 'Choose its encoding above.',
  dateOrder: 'Choose the order under “Dates”.',
  column: 'Choose above which of them to read, or give what is missing.',
};

/** Why a file cannot be read, and which field of the page helps. */
export function faultOf(error: unknown): string {
  const option = error instanceof Unreadable && error.need.option;
  return option ? `${explain(error)} ${REMEDIES[option]}` : explain(error);
}

/** How the chosen file is read, before anything is stored. */
export function Preview({ trial: { report, error } }: { trial: Trial }): ReactElement {
  if (!report) return <Callout tone="warn">{faultOf(error)}</Callout>;
  const { rows, refused, skipped, format, preview, refusedRows } = report;
  const names = [...new Set(preview.flatMap(({ values }) => Object.keys(values)))];
  const columns: Column<PreviewRow>[] = [
    { title: 'Line', kind: 'number', cell: ({ line }) => formatNumber(line) },
    ...names.map((name) => ({ title: inWords(name), cell: (row: PreviewRow) => row.values[name] })),
    { title: 'Fields', cell: ({ outcome }) => OUTCOMES[outcome] },
  ];
  return (
    <>
      <Callout tone="info">
        The file has {countOf(rows, 'row')}
        {format && ` in the format of ${format}`}: {formatNumber(refused)} with bad fields
        {skipped > 0 && `, and ${formatNumber(skipped)} to skip for their role`}. Nothing is stored
        yet, and rules such as free seats are tried only when you import it.
        {isGuessed(report) && ' Choose the encoding in which the names below look right.'}
      </Callout>
      <Warnings report={report} />
      <Card title="Preview">
        <Table
          label="Preview"
          rows={preview}
          columns={columns}
          keyOf={(row) => preview.indexOf(row)}
          empty={<Empty title="The file has no rows" />}
        />
      </Card>
      {refused > 0 && (
        <Card title="Rows with bad fields">
          <RefusedRows label="Rows with bad fields" rows={refusedRows} />
        </Card>
      )}
    </>
  );
}
