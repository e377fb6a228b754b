import { type ReactElement, useId, useState } from 'react';
import { useAll } from '../../kit/api/reads.js';
import { Field } from '../../kit/controls/field.js';
import { listIn, numberIn, type Values } from '../../kit/controls/form.js';
import { formatTime } from '../../kit/display/format.js';
import { useCaller } from '../account/caller.js';
import { formatDeadline, fromZonedInput, toZonedInput, useTerms } from '../terms/term.js';
import type { Course } from './course.js';
import { MeetingFields, meetingsIn } from './meeting-fields.js';
import { formatMeetings } from './meetings.js';

interface Instructor {
  readonly accountId: string;
  readonly username: string;
}

/** The accounts with the role. Only registrars get to know them. */
export function useInstructors(): Instructor[] {
  return (
    useAll<Instructor>('/instructors', { enabled: useCaller().isRegistrar, paused: true }).data ??
    []
  );
}

export function NewCourseFields(): ReactElement {
  const list = useId();
  const terms = useTerms();
  const [typed, setTyped] = useState('');
  return (
    <>
      <Field label="Name" name="name" required />
      <div className="fields">
        <Field label="Seats" name="capacity" type="number" min={1} required />
        <Field
          label="Term (optional)"
          name="term"
          list={list}
          autoComplete="off"
          onChange={(event) => setTyped(event.target.value.trim())}
        />
      </div>
      <datalist id={list}>
        {terms.map(({ termId, name }) => (
          <option key={termId} value={termId} label={name} />
        ))}
      </datalist>
      <Field
        label="Course id (optional)"
        name="courseId"
        hint="One is made if you leave it empty."
      />
      <Particulars
        zone={terms.find(({ termId }) => termId === typed)?.timeZone}
        instructors={useInstructors()}
      />
    </>
  );
}

interface FieldsProps {
  course?: Course;
  zone: string | undefined;
  instructors: readonly Instructor[];
}

export function CourseFields(props: FieldsProps & { course: Course }): ReactElement {
  return (
    <>
      <Field label="Name" name="name" defaultValue={props.course.name} required />
      <Particulars {...props} />
    </>
  );
}

function Particulars({ course, zone, instructors }: FieldsProps): ReactElement {
  const hint = zone ? `In ${zone}. Default: the term's.` : 'On your own clock.';
  const teaching = course?.instructors ?? [];
  const accountIds = [...new Set([...teaching, ...instructors.map(({ accountId }) => accountId)])];
  return (
    <>
      <div className="fields">
        <Field
          label="Enrolment opens (optional)"
          name="opensAt"
          type="datetime-local"
          hint={hint}
          defaultValue={toZonedInput(course?.opensAt, zone)}
        />
        <Field
          label="Enrolment closes (optional)"
          name="closesAt"
          type="datetime-local"
          hint={hint}
          defaultValue={toZonedInput(course?.closesAt, zone)}
        />
        <Field
          label="Credits (optional)"
          name="credits"
          type="number"
          min={0}
          step="any"
          defaultValue={course?.credits ?? ''}
        />
        <Field
          label="Waitlist limit (optional)"
          name="waitlistLimit"
          type="number"
          min={0}
          defaultValue={course?.waitlistLimit ?? ''}
        />
        <Field
          label="Section of (optional)"
          name="sectionOf"
          hint="A student takes one section of each."
          defaultValue={course?.sectionOf ?? ''}
        />
        <Field
          label="Requires (optional)"
          name="requires"
          hint="What a student also needs a section of, such as a lab."
          defaultValue={course?.requires ?? ''}
        />
      </div>
      <MeetingFields meetings={course?.meetings ?? []} />
      {accountIds.length > 0 && (
        <fieldset className="scrolling">
          <legend>Instructors</legend>
          {accountIds.map((id) => (
            <Field
              key={id}
              type="checkbox"
              name="instructors"
              value={encodeURIComponent(id)}
              label={nameOf(id, instructors)}
              defaultChecked={teaching.includes(id)}
            />
          ))}
        </fieldset>
      )}
    </>
  );
}

/** What the fields say, under the API's names. */
export function courseIn(values: Values, zone: string | undefined): Record<string, unknown> {
  return {
    name: values('name').trim(),
    opensAt: fromZonedInput(values('opensAt'), zone),
    closesAt: fromZonedInput(values('closesAt'), zone),
    credits: numberIn(values('credits')),
    waitlistLimit: numberIn(values('waitlistLimit')),
    sectionOf: values('sectionOf').trim() || null,
    requires: values('requires').trim() || null,
    meetings: meetingsIn(values),
    instructors: listIn(values('instructors')).map(decodeURIComponent),
  };
}

export function describeCourse(
  course: Course,
  zone: string | undefined,
  instructors: readonly Instructor[],
): Record<string, string> {
  return {
    Name: course.name,
    Meetings: formatMeetings(course.meetings),
    Credits: String(course.credits ?? ''),
    'Enrolment opens': course.opensAt ? formatTime(course.opensAt, zone) : '',
    'Enrolment closes': course.closesAt ? formatDeadline(course.closesAt, zone) : '',
    'Section of': course.sectionOf ?? '',
    'Requires a section of': course.requires ?? '',
    'Waitlist limit': String(course.waitlistLimit ?? ''),
    Instructors: course.instructors.map((id) => nameOf(id, instructors)).join(', '),
  };
}

function nameOf(id: string, instructors: readonly Instructor[]): string {
  return instructors.find(({ accountId }) => accountId === id)?.username ?? id;
}
