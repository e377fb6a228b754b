import type { ReactElement } from 'react';
import { RequestFailed } from '../kit/api/problem.js';
import { Field } from '../kit/controls/field.js';
import { listIn, useRefusals, type Values } from '../kit/controls/form.js';
import { useCaller } from './account/caller.js';

/** The rules that a registrar may waive, by the code of their refusal. */
export const RULES: Readonly<Record<string, string>> = {
  course_full: 'the number of seats',
  credit_limit: 'the credit limit',
  drop_closed: 'the drop deadline',
  enrolment_closed: 'the enrolment period',
  section_required: 'the required section',
  section_taken: 'the limit of one section',
  student_course_limit: 'the course limit',
  student_on_hold: 'the hold',
  term_ended: 'the end of the term',
  time_clash: 'the time clash',
};

/** Appears in a registrar's form once a rule has refused it, and offers to waive that rule. */
export function Waiver(): ReactElement | null {
  const { isRegistrar } = useCaller();
  const codes = useRefusals().map((error) => error instanceof RequestFailed && error.problem.code);
  const met = Object.keys(RULES).filter((code) => codes.includes(code));
  if (!isRegistrar || met.length === 0) return null;
  return (
    <fieldset>
      <legend>Make an exception</legend>
      {met.map((code) => (
        <Field
          key={code}
          type="checkbox"
          name="waive"
          value={code}
          label={`Waive ${RULES[code]}`}
        />
      ))}
      <Field
        label="Reason"
        name="reason"
        autoComplete="off"
        hint="It is recorded with your name, and the student sees it."
      />
    </fieldset>
  );
}

/** What the fields of `Waiver` add to a request. */
export function waiverIn(values: Values): { waive?: string[]; reason?: string } {
  const waive = listIn(values('waive'));
  if (waive.length === 0) return {};
  const reason = values('reason').trim();
  if (reason === '') throw new Error('Give a reason for the exception.');
  return { waive, reason };
}
