import { type ReactElement, useState } from 'react';
import { Choice } from '../../kit/controls/field.js';
import { inWords } from '../../kit/display/format.js';
import { isGuessed, type Need, type Trial, Unreadable, type Upload } from './upload.js';

const ENCODINGS = [
  ['windows-1252', 'Western European (Windows-1252)'],
  ['windows-1250', 'Central European (Windows-1250)'],
  ['windows-1254', 'Turkish (Windows-1254)'],
  ['windows-1257', 'Baltic (Windows-1257)'],
  ['windows-1251', 'Cyrillic (Windows-1251)'],
  ['windows-1253', 'Greek (Windows-1253)'],
  ['windows-1255', 'Hebrew (Windows-1255)'],
  ['windows-1256', 'Arabic (Windows-1256)'],
  ['windows-1258', 'Vietnamese (Windows-1258)'],
  ['macintosh', 'Western European (Mac Roman)'],
  ['shift_jis', 'Japanese (Shift JIS)'],
  ['gb18030', 'Simplified Chinese (GB 18030)'],
  ['big5', 'Traditional Chinese (Big5)'],
  ['euc-kr', 'Korean (EUC-KR)'],
  ['utf-8', 'Unicode (UTF-8)'],
] as const;
const DATE_ORDERS = [
  ['', 'Tell from the file'],
  ['dmy', 'Day first (31/01/2024)'],
  ['mdy', 'Month first (01/31/2024)'],
] as const;

interface QuestionsProps {
  upload: Upload;
  trial: Trial | undefined;
  hasDates: boolean;
  change: (options: Partial<Upload>) => void;
}

/** Asks what the file does not tell. A question stays once it is answered, so that it can be changed. */
export function Questions({ upload, trial, hasDates, change }: QuestionsProps): ReactElement {
  const need: Need = trial?.error instanceof Unreadable ? trial.error.need : {};
  const [found, setFound] = useState<string[]>([]);
  if (need.found && need.found !== found) setFound(need.found);
  const { encoding, dateOrder, columns = {} } = upload;
  const asked = new Set([...Object.keys(columns), ...(need.missing ?? [])]);
  return (
    <div className="fields narrow">
      {(encoding !== undefined || need.option === 'encoding' || isGuessed(trial?.report)) && (
        <Choice
          label="Encoding"
          options={ENCODINGS}
          value={encoding ?? ''}
          onChange={({ target }) => change({ encoding: target.value })}
          required
        />
      )}
      {hasDates && (
        <Choice
          label="Dates"
          options={DATE_ORDERS}
          value={dateOrder ?? ''}
          onChange={({ target }) => change({ dateOrder: target.value })}
        />
      )}
      {[...asked].map((ours) => (
        <Choice
          key={ours}
          label={`Column for “${inWords(ours)}”`}
          options={[['', 'None'], ...[...new Set(found)].map((name) => [name, name] as const)]}
          value={columns[ours] ?? ''}
          onChange={({ target }) => change({ columns: { ...columns, [ours]: target.value } })}
        />
      ))}
    </div>
  );
}
