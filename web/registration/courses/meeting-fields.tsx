import { type ReactElement, useState } from 'react';
import { Field } from '../../kit/controls/field.js';
import { listIn, type Values } from '../../kit/controls/form.js';
import { type Day, DAYS, type Meeting } from './meetings.js';

/** The weekly meetings of a course, each with its days and times. */
export function MeetingFields({ meetings }: { meetings: readonly Meeting[] }): ReactElement {
  const [rows, setRows] = useState(() => meetings.map((_, index) => index));
  const add = (): void => setRows([...rows, Math.max(meetings.length - 1, ...rows) + 1]);
  return (
    <>
      {rows.map((row, index) => (
        <fieldset key={row}>
          <legend>Meeting {index + 1}</legend>
          <input type="hidden" name="meeting" value={row} />
          <div className="actions start">
            {Object.entries(DAYS).map(([day, name]) => (
              <Field
                key={day}
                type="checkbox"
                label={name.slice(0, 3)}
                name={`days${row}`}
                value={day}
                defaultChecked={meetings[row]?.days.includes(day as Day)}
              />
            ))}
          </div>
          <div className="fields">
            <Field
              label="From"
              name={`start${row}`}
              type="time"
              defaultValue={meetings[row]?.start}
              required
            />
            <Field
              label="To"
              name={`end${row}`}
              type="time"
              defaultValue={meetings[row]?.end}
              required
            />
          </div>
          <div>
            <button type="button" onClick={() => setRows(rows.filter((other) => other !== row))}>
              Remove meeting {index + 1}
            </button>
          </div>
        </fieldset>
      ))}
      <div>
        <button type="button" onClick={add}>
          Add a meeting
        </button>
      </div>
    </>
  );
}

export function meetingsIn(values: Values): Meeting[] {
  return listIn(values('meeting')).map((row, index) => {
    const days = listIn(values(`days${row}`)) as Day[];
    const [start, end] = [values(`start${row}`), values(`end${row}`)];
    if (days.length === 0) throw new Error(`Tick at least one day for meeting ${index + 1}.`);
    return { days, start, end };
  });
}
