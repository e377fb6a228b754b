import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { useNavigate } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Edit } from '../../kit/controls/edit.js';
import { Field } from '../../kit/controls/field.js';
import { type Values, withoutEmpty } from '../../kit/controls/form.js';
import { countOf } from '../../kit/display/format.js';
import { useTerms } from '../terms/term.js';
import type { Course, ListedCourse } from './course.js';
import {
  CourseFields,
  courseIn,
  describeCourse,
  NewCourseFields,
  useInstructors,
} from './course-fields.js';

/** The answer to an edit. */
interface Edited {
  readonly clashes?: readonly { studentId: string }[];
}

export function NewCourse(): ReactElement {
  const navigate = useNavigate();
  const terms = useTerms();
  const define = async (values: Values): Promise<void> => {
    const term = values('term').trim();
    const zone = terms.find(({ termId }) => termId === term)?.timeZone;
    const body = {
      ...courseIn(values, zone),
      term,
      courseId: values('courseId').trim(),
      capacity: Number(values('capacity')),
    };
    const { courseId } = await post<{ courseId: string }>('/courses', withoutEmpty(body));
    await navigate(path`/courses/${courseId}`);
  };
  return (
    <Action
      primary
      label={
        <>
          <Plus /> New course
        </>
      }
      ask={{ title: 'New course', confirm: 'Add course' }}
      run={define}
      done={(_, values) => `The course ${values('name').trim()} was added.`}
    >
      <NewCourseFields />
    </Action>
  );
}

export function CourseActions({ course }: { course: ListedCourse }): ReactElement | null {
  const { courseId, name, seats, status } = course;
  const address = path`/courses/${courseId}`;
  const zone = course.timeZone ?? undefined;
  const instructors = useInstructors();
  if (status === 'cancelled') return null;
  const saved = ({ clashes = [] }: Edited): string => {
    const ids = [...new Set(clashes.map(({ studentId }) => studentId))];
    const more = ids.length > 20 ? ` and ${ids.length - 20} more` : '';
    const note = ` Nobody lost a seat, but there is now a time clash for ${countOf(ids.length, 'student')}: ${ids.slice(0, 20).join(', ')}${more}.`;
    return `The changes to ${name} were saved.${ids.length > 0 ? note : ''}`;
  };
  return (
    <>
      <Edit<Course, Edited>
        label="Edit"
        title={`Edit ${name}`}
        address={address}
        fields={(record) => <CourseFields course={record} zone={zone} instructors={instructors} />}
        bodyOf={(values) => courseIn(values, zone)}
        describe={(record) => describeCourse(record, zone, instructors)}
        done={saved}
      />
      <Edit<Course>
        label="Rename"
        title="Rename the course"
        address={address}
        fields={(record) => <Field label="Name" name="name" defaultValue={record.name} required />}
        bodyOf={(values) => ({ name: values('name').trim() })}
        describe={(record) => ({ Name: record.name })}
        done={(_, values) => `${name} was renamed to ${values('name').trim()}.`}
      />
      <Edit<Course>
        label="Change seats"
        title="Change the number of seats"
        address={address}
        postTo={`${address}/capacity`}
        fields={(record) => (
          <Field
            label="Seats"
            name="capacity"
            type="number"
            min={1}
            defaultValue={record.capacity}
            hint="New seats are offered to those who wait. Nobody loses a seat if you lower it."
            required
          />
        )}
        bodyOf={(values) => ({ capacity: Number(values('capacity')) })}
        describe={(record) => ({ 'The number of seats': String(record.capacity) })}
        done={(_, values) => `${name} now has ${countOf(Number(values('capacity')), 'seat')}.`}
      />
      <Action
        label="Cancel course"
        ask={{ title: `Cancel ${name}?`, confirm: 'Cancel course', danger: true }}
        run={() => post(`${address}/cancellation`)}
        done={`${name} was cancelled.`}
      >
        <p>
          Every seat and every place on its waitlist is released: at present{' '}
          {countOf(seats.taken, 'seat')} and {countOf(seats.offered + seats.waiting, 'place')}. This
          cannot be undone.
        </p>
      </Action>
    </>
  );
}
