import { type ReactElement, useState } from 'react';
import { useFilters } from '../../kit/api/address-state.js';
import { path, withQuery } from '../../kit/api/addresses.js';
import { post } from '../../kit/api/request.js';
import { Choice, Field } from '../../kit/controls/field.js';
import { Form, type Values } from '../../kit/controls/form.js';
import { inWords } from '../../kit/display/format.js';
import { Callout } from '../../kit/display/states.js';
import { Card, Page } from '../../kit/layout/page.js';
import { Outcome, type Report } from './outcome.js';

const MAX_MIB = 10;
const COLUMNS = new Map([
  ['students', 'student_id, name, and optionally email'],
  ['courses', 'course_id, name, capacity, and optionally term'],
  [
    'subscriptions',
    'student_id, course_id, and optionally status (active or dropped), occurred_at',
  ],
]);
const DATE_ORDERS = [
  ['', 'Tell from the file'],
  ['dmy', 'Day first (31/01/2024)'],
  ['mdy', 'Month first (01/31/2024)'],
] as const;

export function ImportPage(): ReactElement {
  const [filters, change] = useFilters();
  const kind = [...COLUMNS.keys()].find((one) => one === filters.get('kind')) ?? 'students';
  const [running, setRunning] = useState<string>();
  const [last, setLast] = useState<{ fileName: string; report: Report }>();

  const upload = async (values: Values, data: FormData): Promise<void> => {
    const file = data.get('file') as File;
    setLast(undefined);
    if (file.size > MAX_MIB * 2 ** 20) {
      throw new Error(`The file is larger than ${MAX_MIB} MiB. Split it, and import each part.`);
    }
    const content = await file.arrayBuffer().catch(() => {
      throw new Error('The file has changed since you chose it. Choose it again.');
    });
    const address = withQuery(path`/imports/${kind}`, {
      update: values('update'),
      again: values('again'),
      dateOrder: values('dateOrder'),
    });
    setRunning(file.name);
    try {
      const report = await post<Report>(address, new Blob([content], { type: 'text/csv' }));
      setLast({ fileName: file.name, report });
    } finally {
      setRunning(undefined);
    }
  };

  return (
    <Page title="Import" lead="Each row goes through the usual rules. No mail is sent.">
      <Card padded>
        <Form submitLabel="Import" submit={upload}>
          <div className="fields narrow">
            <Choice
              label="The file holds"
              options={[...COLUMNS.keys()].map((one) => [one, inWords(one)])}
              value={kind}
              onChange={(event) => change({ kind: event.target.value }, true)}
            />
            {kind === 'subscriptions' && (
              <Choice label="Dates" name="dateOrder" options={DATE_ORDERS} />
            )}
          </div>
          <Field
            label="CSV file"
            name="file"
            type="file"
            accept=".csv,.tsv,.txt"
            hint={`Up to ${MAX_MIB} MiB. Columns: ${COLUMNS.get(kind)}.`}
            required
          />
          {kind !== 'subscriptions' && (
            <Field
              type="checkbox"
              name="update"
              value="true"
              label={`Update ${kind} that already exist`}
            />
          )}
          <Field
            type="checkbox"
            name="again"
            value="true"
            label="Apply it even if it was imported before"
          />
          {running && <Callout tone="info">Importing {running}. Keep this page open.</Callout>}
        </Form>
      </Card>
      {last && <Outcome {...last} />}
    </Page>
  );
}
