import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { useNavigate } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { post, request } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Field } from '../../kit/controls/field.js';
import type { Values } from '../../kit/controls/form.js';
import { fromLocalInput } from '../../kit/display/format.js';
import type { ListedCourse } from './course.js';

export function NewCourse(): ReactElement {
  const navigate = useNavigate();
  const define = async (values: Values): Promise<void> => {
    const { courseId } = await post<{ courseId: string }>('/courses', {
      courseId: values('courseId').trim() || undefined,
      name: values('name').trim(),
      capacity: Number(values('capacity')),
      term: values('term').trim() || undefined,
      opensAt: fromLocalInput(values('opensAt')),
      closesAt: fromLocalInput(values('closesAt')),
    });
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
      done="The course was added."
    >
      <Field label="Name" name="name" required />
      <div className="fields">
        <Field label="Seats" name="capacity" type="number" min={1} required />
        <Field label="Term (optional)" name="term" />
        <Field label="Enrolment opens (optional)" name="opensAt" type="datetime-local" />
        <Field label="Enrolment closes (optional)" name="closesAt" type="datetime-local" />
      </div>
      <Field
        label="Course id (optional)"
        name="courseId"
        hint="One is made if you leave it empty."
      />
    </Action>
  );
}

export function CourseActions({ course }: { course: ListedCourse }): ReactElement | null {
  const { courseId, name, seats, status } = course;
  const address = path`/courses/${courseId}`;
  if (status === 'cancelled') return null;
  return (
    <>
      <Action
        label="Rename"
        ask={{ title: 'Rename the course', confirm: 'Save' }}
        run={(values) =>
          request(address, { method: 'PATCH', body: { name: values('name').trim() } })
        }
        done="The course was renamed."
      >
        <Field label="Name" name="name" defaultValue={name} required />
      </Action>
      <Action
        label="Change seats"
        ask={{ title: 'Change the number of seats', confirm: 'Save' }}
        run={(values) => post(`${address}/capacity`, { capacity: Number(values('capacity')) })}
        done="The number of seats was changed."
      >
        <Field
          label="Seats"
          name="capacity"
          type="number"
          min={1}
          defaultValue={seats.capacity}
          hint="New seats are offered to those who wait. Nobody loses a seat if you lower it."
          required
        />
      </Action>
      <Action
        label="Cancel course"
        ask={{ title: `Cancel ${name}?`, confirm: 'Cancel course', danger: true }}
        run={() => post(`${address}/cancellation`)}
        done="The course was cancelled."
      >
        <p>Every seat and every place on its waitlist is released. This cannot be undone.</p>
      </Action>
    </>
  );
}
