import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { path, withQuery } from '../../kit/api/addresses.js';
import { usePage } from '../../kit/api/reads.js';
import { download, post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Field } from '../../kit/controls/field.js';
import type { Values } from '../../kit/controls/form.js';
import { formatDay } from '../../kit/display/format.js';
import { Empty } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Card } from '../../kit/layout/page.js';
import { useCaller } from '../account/caller.js';
import { find, Picker } from '../picker.js';
import { DropConsequences } from '../students/drop-consequences.js';
import { dropSeat } from '../students/seat-actions.js';
import { giveUp, type Place, PlaceInLine } from '../students/standing.js';
import { type Student, StudentName } from '../students/student.js';
import { Waiver, waiverIn } from '../waiver.js';
import { type ListedCourse } from './course.js';

type Waiting = Place & { student: Student };

interface ListProps {
  course: ListedCourse;
}

export function Roster({ course }: ListProps): ReactElement {
  const address = path`/courses/${course.courseId}/roster`;
  const read = usePage<Student>(address);
  const columns: Column<Student>[] = [
    { title: 'Student', kind: 'main', cell: (student) => <StudentName student={student} /> },
    { title: 'E-mail', cell: ({ email }) => email },
    {
      title: 'Actions',
      kind: 'actions',
      cell: (student) => <Remove list="subscriptions" course={course} student={student} />,
    },
  ];
  const actions = (
    <>
      <Action
        label={
          <>
            <Download /> Download CSV
          </>
        }
        run={() => download(`${address}.csv`, `roster-${course.courseId}.csv`)}
        done={`The roster of ${course.name} was downloaded.`}
      />
      <PastRoster course={course} />
      <Add list="subscriptions" course={course} />
    </>
  );
  return (
    <Card title="Students with a seat" actions={actions}>
      <PagedTable
        label="Roster"
        read={read}
        columns={columns}
        keyOf={({ studentId }) => studentId}
        empty={<Empty title="Nobody has a seat" />}
      />
    </Card>
  );
}

function PastRoster({ course: { courseId, name, timeZone } }: ListProps): ReactElement | null {
  if (!useCaller().isRegistrar) return null;
  const address = path`/courses/${courseId}/roster.csv`;
  return (
    <Action
      label="Past roster"
      ask={{ title: `Download a past roster of ${name}`, confirm: 'Download' }}
      run={(values) =>
        download(
          withQuery(address, { asOf: values('asOf') }),
          `roster-${courseId}-${values('asOf')}.csv`,
        )
      }
      done={(_, values) =>
        `The roster of ${name} as of ${formatDay(values('asOf'))} was downloaded.`
      }
    >
      <Field
        label={`As of the end of this day in ${timeZone ?? 'UTC'}`}
        name="asOf"
        type="date"
        max="9999-12-31"
        required
      />
    </Action>
  );
}

export function Waitlist({ course }: ListProps): ReactElement {
  const read = usePage<Waiting>(path`/courses/${course.courseId}/roster/waitlist`);
  const columns: Column<Waiting>[] = [
    { title: 'Student', kind: 'main', cell: ({ student }) => <StudentName student={student} /> },
    { title: 'Place', cell: (place) => <PlaceInLine place={place} course={course} /> },
    {
      title: 'Actions',
      kind: 'actions',
      cell: ({ student }) => <Remove list="waitlist" course={course} student={student} />,
    },
  ];
  return (
    <Card title="Students in line" actions={<Add list="waitlist" course={course} />}>
      <PagedTable
        label="Waitlist"
        read={read}
        columns={columns}
        keyOf={({ student }) => student.studentId}
        empty={<Empty title="Nobody is waiting" />}
      />
    </Card>
  );
}

type ChangeProps = ListProps & { list: 'subscriptions' | 'waitlist' };
const NAMES = { subscriptions: 'roster', waitlist: 'waitlist' };

function Add({ list, course }: ChangeProps): ReactElement | null {
  const { isRegistrar } = useCaller();
  if (!isRegistrar || course.status === 'cancelled') return null;
  const add = async (values: Values): Promise<string> => {
    const { id, name } = await find('student', values('studentId'));
    await post(path`/courses/${course.courseId}/${list}`, { studentId: id, ...waiverIn(values) });
    return name;
  };
  return (
    <Action
      label="Add student"
      ask={{ title: `Add a student to the ${NAMES[list]}`, confirm: 'Add' }}
      run={add}
      done={(name) => `${name} was added to the ${NAMES[list]} of ${course.name}.`}
    >
      <Picker of="student" />
      {list === 'subscriptions' && <Waiver />}
    </Action>
  );
}

function Remove({
  list,
  course,
  student,
}: ChangeProps & { student: Student }): ReactElement | null {
  if (!useCaller().isRegistrar) return null;
  const { studentId, name } = student;
  const isSeat = list === 'subscriptions';
  return (
    <Action
      label="Remove"
      subject={name}
      ask={{ title: `Remove ${name} from the ${NAMES[list]}?`, confirm: 'Remove', danger: true }}
      run={async (values) =>
        isSeat
          ? dropSeat(course.courseId, studentId, values)
          : giveUp(list, course.courseId, studentId)
      }
      done={`${name} was removed from the ${NAMES[list]} of ${course.name}.`}
    >
      <p>Whoever is next in line moves up.</p>
      {isSeat && <DropConsequences course={course} />}
      {isSeat && <Waiver />}
    </Action>
  );
}
