import { type ReactElement, useMemo, useState } from 'react';
import { useFilters } from '../../kit/api/address-state.js';
import { Button } from '../../kit/controls/action.js';
import { Choice, Field } from '../../kit/controls/field.js';
import { Form, type Values } from '../../kit/controls/form.js';
import { inWords } from '../../kit/display/format.js';
import { Callout } from '../../kit/display/states.js';
import { Card, Page } from '../../kit/layout/page.js';
import { Outcome } from './outcome.js';
import { PastImports, ReportPage } from './past-imports.js';
import { faultOf, Preview } from './preview.js';
import { Questions } from './questions.js';
import {
  isGuessed,
  MAX_MIB,
  type Report,
  send,
  Unreadable,
  type Upload,
  useTrial,
} from './upload.js';

const COLUMNS = new Map([
  ['students', 'student_id, name (or first_name and last_name), and optionally email'],
  [
    'courses',
    'course_id, name, capacity, and optionally term, credits, meetings, section_of, requires',
  ],
  [
    'subscriptions',
    'student_id, course_id, and optionally status (active or dropped), occurred_at',
  ],
  ['holds', 'student_id, reason, and optionally hold_id'],
  ['priority-times', 'student_id, term, opens_at, and optionally max_credits'],
]);
const UPDATABLE = ['students', 'courses'];
const DATED = ['subscriptions', 'priority-times'];

/** Uploads a file after a preview, and lists past imports. */
export function ImportPage(): ReactElement {
  const importId = useFilters()[0].get('report');
  return importId ? <ReportPage importId={importId} /> : <UploadPage />;
}

function UploadPage(): ReactElement {
  const [filters, changeFilters] = useFilters();
  const kind = [...COLUMNS.keys()].find((one) => one === filters.get('kind')) ?? 'students';
  const [chosen, setChosen] = useState<Omit<Upload, 'kind'>>();
  const [capacity, setCapacity] = useState('');
  const [isRunning, setIsRunning] = useState(false);
  const [last, setLast] = useState<{ upload: Upload; report: Report }>();
  const upload = useMemo(
    () => chosen && { ...chosen, kind, capacity: kind === 'courses' ? capacity : undefined },
    [chosen, kind, capacity],
  );
  const trial = useTrial(upload);
  const isDone = last !== undefined && last.upload === upload;

  const run = async (wanted: Upload, update: boolean, again: boolean): Promise<void> => {
    setIsRunning(true);
    try {
      setLast({ upload: wanted, report: await send(wanted, { keep: true, update, again }) });
    } finally {
      setIsRunning(false);
    }
  };
  const submit = async (values: Values): Promise<void> => {
    if (!upload) return;
    try {
      // The button may be pressed before the preview has had the chance to ask.
      const tried = trial?.upload === upload ? trial.report : undefined;
      if (isGuessed(tried ?? (await send(upload, { dryRun: true })))) {
        throw new Error('Nothing was imported yet. Choose the encoding of the file first.');
      }
      await run(upload, values('update') !== '', values('again') !== '');
    } catch (error) {
      throw error instanceof Unreadable ? new Error(faultOf(error)) : error;
    }
  };

  return (
    <Page title="Import" lead="Each row goes through the usual rules. No mail is sent.">
      <Card padded>
        <Form submitLabel="Import" submit={submit}>
          <div className="fields narrow">
            <Choice
              label="The file holds"
              options={[...COLUMNS.keys()].map((one) => [one, inWords(one)])}
              value={kind}
              onChange={({ target }) => {
                changeFilters({ kind: target.value }, true);
                setChosen(chosen && { ...chosen, columns: {} });
              }}
            />
            {kind === 'courses' && (
              <Field
                label="Seats where the file gives none (optional)"
                name="capacity"
                type="number"
                min={1}
                value={capacity}
                onChange={({ target }) => setCapacity(target.value)}
              />
            )}
          </div>
          <Field
            label="CSV file"
            name="file"
            type="file"
            accept=".csv,.tsv,.txt"
            hint={`Up to ${MAX_MIB} MiB, also from Canvas, Moodle, OneRoster or School Data Sync. Columns: ${COLUMNS.get(kind)}.`}
            onChange={({ target }) => setChosen(target.files?.[0] && { file: target.files[0] })}
            required
          />
          {chosen && upload && (
            <Questions
              upload={upload}
              trial={trial}
              hasDates={DATED.includes(kind)}
              change={(options) => setChosen({ ...chosen, ...options })}
            />
          )}
          {UPDATABLE.includes(kind) && (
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
          {isRunning && (
            <Callout tone="info">
              Importing {chosen?.file.name}. Once it is listed under “Past imports”, you can leave
              this page.
            </Callout>
          )}
        </Form>
      </Card>
      {!isDone && !isRunning && trial && <Preview trial={trial} />}
      {isDone && !last.report.alreadyImported && (
        <Outcome fileName={last.upload.file.name} report={last.report} />
      )}
      {isDone && last.report.alreadyImported && (
        <Repeated {...last} again={() => run(last.upload, true, true)} />
      )}
      <PastImports />
    </Page>
  );
}

function Repeated(props: {
  upload: Upload;
  report: Report;
  again: () => Promise<void>;
}): ReactElement {
  const changed = props.report.warnings.find(({ code }) => code === 'changed_since');
  return (
    <Callout tone={changed ? 'warn' : 'info'}>
      {props.upload.file.name} was imported before, so nothing changed. {changed?.message}{' '}
      {changed && <Button label="Apply it again" press={props.again} />}
    </Callout>
  );
}
