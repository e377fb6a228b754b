import { type ReactElement, useDeferredValue, useId, useState } from 'react';
import { withQuery } from '../kit/api/addresses.js';
import { type Page, useRead } from '../kit/api/reads.js';
import { Field } from '../kit/controls/field.js';

type Named = { name: string } & Partial<Record<'studentId' | 'courseId', string>>;

/** A field for a student's or a course's id, which suggests ids for a part of a name. */
export function Picker({ of }: { of: 'student' | 'course' }): ReactElement {
  const list = useId();
  const [text, setText] = useState('');
  const address = withQuery(`/${of}s`, { search: useDeferredValue(text).trim(), limit: 10 });
  const found = useRead<Page<Named>>(address, { steady: true }).data?.items ?? [];
  const key = `${of}Id` as const;
  return (
    <>
      <Field
        label={of === 'student' ? 'Student' : 'Course'}
        hint="Type an id, or type a name and pick from the list."
        name={key}
        list={list}
        autoComplete="off"
        onChange={(event) => setText(event.target.value)}
        required
      />
      <datalist id={list}>
        {found.map((item) => (
          <option key={item[key]} value={item[key]} label={item.name} />
        ))}
      </datalist>
    </>
  );
}
