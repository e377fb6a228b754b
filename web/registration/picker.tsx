import { type ReactElement, useDeferredValue, useId, useState } from 'react';
import { withQuery } from '../kit/api/addresses.js';
import { type Page, useRead } from '../kit/api/reads.js';
import { request } from '../kit/api/request.js';
import { Field } from '../kit/controls/field.js';

type Kind = 'student' | 'course';
type Named = { name: string } & Partial<Record<`${Kind}Id`, string>>;

interface PickerProps {
  of: Kind;
  label?: string;
  /** Default: `studentId` or `courseId`. */
  name?: string;
  optional?: boolean;
}

/** A field for a student or a course, by id or by name. `find` turns its text into the one meant. */
export function Picker({ of, label, name, optional }: PickerProps): ReactElement {
  const list = useId();
  const [text, setText] = useState('');
  const address = withQuery(`/${of}s`, { q: useDeferredValue(text).trim(), limit: 10 });
  const found = useRead<Page<Named>>(address, { steady: true, paused: true }).data?.items ?? [];
  const key = `${of}Id` as const;
  return (
    <>
      <Field
        label={label ?? (of === 'student' ? 'Student' : 'Course')}
        hint="Type an id or a full name, or pick from the list."
        name={name ?? key}
        list={list}
        autoComplete="off"
        maxLength={200}
        onChange={(event) => setText(event.target.value)}
        required={!optional}
      />
      <datalist id={list}>
        {found.map((item) => (
          <option key={item[key]} value={item[key]} label={item.name} />
        ))}
      </datalist>
    </>
  );
}

/** The one whose id, or else whose whole name, was typed. It never settles for a near match. */
export async function find(of: Kind, typed: string): Promise<{ id: string; name: string }> {
  const q = typed.trim();
  const { items } = await request<Page<Named>>(withQuery(`/${of}s`, { q, limit: 50 }));
  const all = items.map((item) => ({ id: item[`${of}Id`]!, name: item.name }));
  const isAlike = (text: string): boolean =>
    text.localeCompare(q.replace(/\s+/g, ' '), 'en', {
      sensitivity: 'base',
      ignorePunctuation: true,
    }) === 0;
  const unpadded = (id: string): string => id.replace(/^0+(?=\d+$)/, '');
  const matches = [
    all.filter(({ id }) => id === q),
    all.filter(({ id, name }) => isAlike(id) || isAlike(name)),
    all.filter(({ id }) => unpadded(id) === unpadded(q)),
  ].find((some) => some.length > 0);
  if (matches?.length === 1) return matches[0]!;

  const some = (matches ?? all)
    .slice(0, 5)
    .map(({ id, name }) => `${name} (${id})`)
    .join(', ');
  if (matches) throw new Error(`“${q}” fits several ${of}s: ${some}. Type the id.`);
  throw new Error(
    `There is no ${of} with the id or name “${q}”.${some && ` Did you mean ${some}?`}`,
  );
}
