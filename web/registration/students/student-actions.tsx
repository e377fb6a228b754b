import { Download, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { useNavigate } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { download, post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Edit } from '../../kit/controls/edit.js';
import { Field } from '../../kit/controls/field.js';
import type { Values } from '../../kit/controls/form.js';
import { useCaller } from '../account/caller.js';
import type { Student } from './student.js';

const detailsOf = (values: Values): Record<string, unknown> => ({
  name: values('name').trim(),
  email: values('email').trim() || null,
});

function Details({ student }: { student?: Student }): ReactElement {
  return (
    <>
      <Field label="Name" name="name" defaultValue={student?.name} autoComplete="off" required />
      <Field
        label="E-mail (optional)"
        name="email"
        inputMode="email"
        autoComplete="off"
        defaultValue={student?.email ?? ''}
      />
    </>
  );
}

export function NewStudent(): ReactElement {
  const navigate = useNavigate();
  const register = async (values: Values): Promise<void> => {
    const body = { studentId: values('studentId').trim() || undefined, ...detailsOf(values) };
    const { studentId } = await post<{ studentId: string }>('/students', body);
    await navigate(path`/students/${studentId}`);
  };
  return (
    <Action
      primary
      label={
        <>
          <Plus /> New student
        </>
      }
      ask={{ title: 'New student', confirm: 'Add student' }}
      run={register}
      done={(_, values) => `The student ${values('name').trim()} was added.`}
    >
      <Details />
      <Field
        label="Student id (optional)"
        name="studentId"
        hint="One is made if you leave it empty."
      />
    </Action>
  );
}

export function EditStudent({
  studentId,
  ...words
}: Record<'studentId' | 'label' | 'title', string>): ReactElement {
  return (
    <Edit<Student>
      {...words}
      address={path`/students/${studentId}`}
      fields={(student) => <Details student={student} />}
      bodyOf={detailsOf}
      describe={({ name, email }) => ({ Name: name, 'E-mail': email ?? '' })}
      done={(_, values) => `The details of ${values('name').trim()} were saved.`}
    />
  );
}

export function StudentActions({ student }: { student: Student }): ReactElement | null {
  const { isAdmin } = useCaller();
  const { studentId, name, status } = student;
  const address = path`/students/${studentId}`;
  if (status !== 'registered') {
    return (
      <Action
        label="Reinstate"
        ask={{ title: `Reinstate ${name}?`, confirm: 'Reinstate student' }}
        run={() => post(`${address}/reinstatement`)}
        done={`${name} was reinstated.`}
      >
        <p>They can register again. The seats that their withdrawal freed do not come back.</p>
      </Action>
    );
  }
  return (
    <>
      <EditStudent studentId={studentId} label="Edit" title="Edit the student" />
      {isAdmin && (
        <Action
          label="Create login"
          ask={{ title: `Create a login for ${name}`, confirm: 'Create login' }}
          run={(values) =>
            post('/accounts', {
              username: values('username').trim(),
              password: values('password'),
              roles: ['student'],
              studentId,
            })
          }
          done={`${name} can now sign in.`}
        >
          <Field label="User name" name="username" autoComplete="off" required />
          <Field
            label="Password"
            name="password"
            type="password"
            autoComplete="new-password"
            required
          />
        </Action>
      )}
      <Action
        label="Withdraw"
        ask={{ title: `Withdraw ${name}?`, confirm: 'Withdraw student', danger: true }}
        run={() => post(`${address}/withdrawal`)}
        done={`${name} was withdrawn.`}
      >
        <p>
          All of their seats and places in line are released. Reinstating them later does not bring
          those back.
        </p>
      </Action>
    </>
  );
}

export function Erase({ student: { studentId, name } }: { student: Student }): ReactElement {
  const erase = async (values: Values): Promise<void> => {
    if (values('id') !== studentId) throw new Error('That is not the id of this student.');
    await post(path`/students/${studentId}/erasure`);
  };
  return (
    <Action
      label="Erase"
      ask={{ title: `Erase ${name}?`, confirm: 'Erase for good', danger: true }}
      run={erase}
      done={`The student with the id ${studentId} was erased.`}
    >
      <p>
        The student is withdrawn, their logins end, and their name and e-mail address are destroyed.
        This cannot be undone.
      </p>
      <Field
        label={`Type their id, ${studentId}, to confirm`}
        name="id"
        autoComplete="off"
        required
      />
    </Action>
  );
}

export function DownloadData({
  studentId,
  label,
}: {
  studentId: string;
  label: string;
}): ReactElement {
  const address = path`/students/${studentId}/personal-data`;
  return (
    <Action
      label={
        <>
          <Download /> {label}
        </>
      }
      run={() => download(address, `personal-data-${studentId}.json`)}
      done={`The personal data of ${studentId} was downloaded.`}
    />
  );
}
