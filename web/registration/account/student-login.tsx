import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { type Read, useRead } from '../../kit/api/reads.js';
import { post, request } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { countOf, formatNumber, formatTime } from '../../kit/display/format.js';
import { Loaded } from '../../kit/display/states.js';
import { Badge, Facts } from '../../kit/display/values.js';
import { Card } from '../../kit/layout/page.js';
import type { Student } from '../students/student.js';
import { useSignInMethods } from './methods.js';

const STATUSES = {
  none: ['plain', 'No login'],
  invited: ['info', 'Invited'],
  active: ['good', 'Has a login'],
  disabled: ['warn', 'Login disabled'],
} as const;

interface Login {
  readonly status: keyof typeof STATUSES;
  readonly username: string | null;
  readonly hasPassword: boolean;
  readonly linked: boolean;
  readonly staff: boolean;
  readonly invitedAt: string | null;
}

function useLogin(studentId: string): Read<Login> {
  return useRead(path`/students/${studentId}/login`);
}

/** Whether a student has a login, in a word. */
export function LoginStatus({ studentId }: { studentId: string }): ReactElement | null {
  const { data } = useLogin(studentId);
  if (!data) return null;
  const [tone, text] = STATUSES[data.status];
  return <Badge tone={tone}>{text}</Badge>;
}

/** A student's login, and what the office can do about it. */
export function StudentLogin({ student }: { student: Student }): ReactElement {
  const methods = useSignInMethods();
  return (
    <Loaded read={useLogin(student.studentId)}>
      {(login) => (
        <Card
          title="Login"
          padded
          actions={!login.staff && <Actions student={student} login={login} />}
        >
          <Facts
            values={{
              Status: STATUSES[login.status][1],
              'User name': login.username,
              'Signs in with':
                [login.hasPassword && 'A password', login.linked && 'A college account']
                  .filter(Boolean)
                  .join(', ') || null,
              'Last invited': login.invitedAt && formatTime(login.invitedAt),
            }}
          />
          {login.staff && <p>This account has a staff role, so only an admin can change it.</p>}
          {methods?.providerUrl && login.status === 'none' && student.status === 'registered' && (
            <p>A student who signs in with a college account needs no invitation.</p>
          )}
        </Card>
      )}
    </Loaded>
  );
}

function Actions({ student, login }: { student: Student; login: Login }): ReactElement {
  const { studentId, name, email } = student;
  const { status } = login;
  const send = (what: string) => () => post(path`/students/${studentId}/login/${what}`);
  const isRegistered = student.status === 'registered';
  return (
    <>
      {isRegistered && (status === 'none' || status === 'invited') && (
        <Action
          label={status === 'none' ? 'Invite' : 'Invite again'}
          run={send('invitation')}
          done={`An invitation is on its way to ${email}.`}
        />
      )}
      {status === 'invited' && (
        <Action
          label="Cancel invitation"
          run={send('disabling')}
          done={`The invitation to ${name} no longer works.`}
        />
      )}
      {isRegistered && status === 'active' && login.hasPassword && (
        <Action
          label="Reset password"
          run={send('reset')}
          done={`A link to choose a new password is on its way to ${email}.`}
        />
      )}
      {status === 'active' && (
        <Action
          label="Disable login"
          ask={{ title: `Disable the login of ${name}?`, confirm: 'Disable login', danger: true }}
          run={send('disabling')}
          done={`${name} can no longer sign in.`}
        >
          <p>They are signed out at once, and keep their courses. You can enable it again.</p>
        </Action>
      )}
      {status === 'disabled' && (
        <Action label="Enable login" run={send('enabling')} done={`${name} can sign in again.`} />
      )}
    </>
  );
}

type Invitations = Record<'invited' | 'alreadyInvited' | 'withLogin' | 'withoutAddress', number>;

/** Invites every student who needs it. */
export function InviteAll(): ReactElement {
  return (
    <Action
      label="Invite all"
      ask={{ title: 'Invite all students?', confirm: 'Send invitations' }}
      run={() => request<Invitations>('/invitations', { method: 'POST', timeLimitMs: 120_000 })}
      done={({ invited, alreadyInvited, withLogin, withoutAddress }) =>
        `Invited ${countOf(invited, 'student')}. Left out: ${formatNumber(withLogin)} with a login, ${formatNumber(alreadyInvited)} invited before, ${formatNumber(withoutAddress)} with no address.`
      }
    >
      <p>
        Each student who has an e-mail address, but neither a login nor an open invitation, gets a
        link to choose a password. It works for seven days.
      </p>
    </Action>
  );
}
