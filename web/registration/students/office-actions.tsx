import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { post, request } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Edit } from '../../kit/controls/edit.js';
import { Field } from '../../kit/controls/field.js';
import { numberIn, type Values } from '../../kit/controls/form.js';
import { formatTime } from '../../kit/display/format.js';
import { Table } from '../../kit/display/table.js';
import { Card } from '../../kit/layout/page.js';
import { nameAndId } from '../courses/course.js';
import { find, Picker } from '../picker.js';
import { CreditLimitField } from '../terms/term-actions.js';
import { fromZonedInput, type Term, toZonedInput } from '../terms/term.js';
import { Waiver, waiverIn } from '../waiver.js';
import type { Allowance, Hold, Standing } from './standing.js';
import type { Student } from './student.js';

interface OfficeProps {
  student: Student;
  standing: Standing;
}

export function AddCourse({ student: { studentId, name } }: { student: Student }): ReactElement {
  const add = async (values: Values): Promise<string> => {
    const course = await find('course', values('courseId'));
    await post(path`/courses/${course.id}/subscriptions`, { studentId, ...waiverIn(values) });
    return course.name;
  };
  return (
    <Action
      label="Add course"
      ask={{ title: `Subscribe ${name} to a course`, confirm: 'Subscribe' }}
      run={add}
      done={(course) => `${name} has a seat in ${course}.`}
    >
      <Picker of="course" />
      <Waiver />
    </Action>
  );
}

/** For what is allowed only together, such as a lecture and its lab. */
export function ChangeSeveral({
  student: { studentId, name },
  standing,
}: OfficeProps): ReactElement {
  const fields = ['First', 'Second', 'Third'];
  const register = async (values: Values): Promise<string> => {
    const typed = fields.map((field) => values(`add${field}`).trim()).filter(Boolean);
    const added = await Promise.all(typed.map((text) => find('course', text)));
    const dropped = standing.courses.filter((_, index) => values(`drop${index}`));
    if (added.length + dropped.length === 0) throw new Error('Choose a course to add or to drop.');
    await post(path`/students/${studentId}/registrations`, {
      add: added.map(({ id }) => id),
      drop: dropped.map(({ courseId }) => courseId),
      ...waiverIn(values),
    });
    return [
      ...added.map((one) => `added ${one.name}`),
      ...dropped.map((one) => `dropped ${one.name}`),
    ].join(', ');
  };
  return (
    <Action
      label="Change several"
      ask={{ title: `Change the courses of ${name}`, confirm: 'Register' }}
      run={register}
      done={(changes) => `For ${name}: ${changes}.`}
    >
      <p>Either all of these changes are made, or none.</p>
      {fields.map((field) => (
        <Picker
          key={field}
          of="course"
          name={`add${field}`}
          label={`${field} course to add`}
          optional
        />
      ))}
      {standing.courses.map((course, index) => (
        <Field
          key={course.courseId}
          type="checkbox"
          name={`drop${index}`}
          label={`Drop ${nameAndId(course)}`}
        />
      ))}
      <Waiver />
    </Action>
  );
}

export function Holds({ student: { studentId, name }, standing }: OfficeProps): ReactElement {
  const address = path`/students/${studentId}/holds`;
  const place = (
    <Action
      label="Place hold"
      ask={{ title: `Place a hold on ${name}`, confirm: 'Place hold' }}
      run={(values) => post(address, { reason: values('reason').trim() })}
      done={`A hold was placed on ${name}.`}
    >
      <p>
        They keep their seats and can drop them, but cannot add, swap, join a line or accept an
        offer.
      </p>
      <Field label="Reason" name="reason" hint="The student sees it." autoComplete="off" required />
    </Action>
  );
  const lift = ({ holdId, reason }: Hold): ReactElement => (
    <Action
      label="Lift"
      subject={reason ?? holdId}
      ask={{ title: `Lift this hold on ${name}?`, confirm: 'Lift hold' }}
      run={() => request(address + path`/${holdId}`, { method: 'DELETE' })}
      done={`The hold “${reason ?? holdId}” on ${name} was lifted.`}
    >
      <p>{reason}</p>
    </Action>
  );
  return (
    <Card title={standing.holds.length > 0 ? 'Holds' : 'No holds'} actions={place}>
      <Table
        label="Holds"
        rows={standing.holds}
        keyOf={({ holdId }) => holdId}
        empty={null}
        columns={[
          { title: 'Reason', kind: 'main', cell: ({ reason }) => reason },
          { title: 'Actions', kind: 'actions', cell: lift },
        ]}
      />
    </Card>
  );
}

export function SetAllowance({ student, term }: { student: Student; term: Term }): ReactElement {
  const { termId, timeZone } = term;
  const fields = ({ opensAt, maxCredits }: Allowance): ReactElement => (
    <>
      <p>Where a field is empty, the student is treated like everyone else.</p>
      <Field
        label="Registration opens"
        name="opensAt"
        type="datetime-local"
        defaultValue={toZonedInput(opensAt, timeZone)}
        hint={`In ${timeZone}.`}
      />
      <CreditLimitField maxCredits={maxCredits} />
    </>
  );
  return (
    <Edit<Allowance>
      label="Set own limits"
      subject={term.name}
      title={`${student.name} in ${term.name}`}
      address={path`/terms/${termId}/students/${student.studentId}`}
      fields={fields}
      bodyOf={(values) => ({
        opensAt: fromZonedInput(values('opensAt'), timeZone),
        maxCredits: numberIn(values('maxCredits')),
      })}
      describe={({ opensAt, maxCredits }) => ({
        'The opening time': opensAt ? formatTime(opensAt, timeZone) : '',
        'The credit limit': String(maxCredits ?? ''),
      })}
      done={() =>
        `The opening time and credit limit of ${student.name} in ${term.name} were saved.`
      }
    />
  );
}
