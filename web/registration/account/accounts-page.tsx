import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link, useNavigate, useSearchParams } from 'react-router';
import { useAddressedId } from '../../kit/api/address-state.js';
import { path } from '../../kit/api/addresses.js';
import { usePage, useRead } from '../../kit/api/reads.js';
import { post, request } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Edit } from '../../kit/controls/edit.js';
import { Field } from '../../kit/controls/field.js';
import { listIn, type Values } from '../../kit/controls/form.js';
import { SearchBox } from '../../kit/controls/search-box.js';
import { inWords } from '../../kit/display/format.js';
import { Empty, Loaded } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Facts } from '../../kit/display/values.js';
import { Card, Page } from '../../kit/layout/page.js';
import { useSignInMethods } from './methods.js';

interface Account {
  readonly accountId: string;
  readonly username: string;
  readonly roles: readonly string[];
  readonly studentId: string | null;
  readonly disabled: boolean;
}

const STAFF_ROLES = ['admin', 'registrar', 'instructor'];
const SUBJECT_HINT = 'The page that refuses their first sign-in shows it to them.';

const rolesOf = ({ roles }: Account): string => roles.map(inWords).join(', ');
const statusOf = ({ disabled }: Account): string => (disabled ? 'Disabled' : 'Enabled');
const rolesOfferedTo = ({ studentId, roles }: Account): string[] =>
  studentId !== null || roles.includes('student') ? [...STAFF_ROLES, 'student'] : STAFF_ROLES;
const chosenRoles = (values: Values): string[] => listIn(values('roles'));

const COLUMNS: Column<Account>[] = [
  {
    title: 'User name',
    kind: 'main',
    cell: ({ accountId, username }) => <Link to={path`/accounts/${accountId}`}>{username}</Link>,
  },
  { title: 'Roles', cell: rolesOf },
  { title: 'Status', cell: statusOf },
];

/** Where an admin finds accounts, and makes those of staff. */
export function AccountsPage(): ReactElement {
  const username = useSearchParams()[0].get('search')?.trim();
  return (
    <Page title="Accounts" lead="Everyone who can sign in." actions={<NewStaffAccount />}>
      <SearchBox label="Find a whole user name" />
      <Card>
        <PagedTable
          label="Accounts"
          read={usePage<Account>('/accounts', { username })}
          columns={COLUMNS}
          keyOf={({ accountId }) => accountId}
          empty={<Empty title={username ? 'No account has this user name' : 'No accounts yet'} />}
        />
      </Card>
    </Page>
  );
}

function NewStaffAccount(): ReactElement {
  const navigate = useNavigate();
  const hasProvider = !!useSignInMethods()?.providerUrl;
  const create = async (values: Values): Promise<void> => {
    const password = values('password') || undefined;
    const subject = values('subject').trim() || undefined;
    if (!password && !subject) throw new Error('Give a subject, a password or both.');
    const body = {
      username: values('username').trim(),
      roles: chosenRoles(values),
      password,
      subject,
    };
    const { accountId } = await post<Account>('/accounts', body);
    await navigate(path`/accounts/${accountId}`);
  };
  return (
    <Action
      primary
      label={
        <>
          <Plus /> New staff account
        </>
      }
      ask={{ title: 'New staff account', confirm: 'Create account' }}
      run={create}
      done={(_, values) => `${values('username')} can now sign in.`}
    >
      <Field label="User name" name="username" autoComplete="off" required />
      <Roles offered={STAFF_ROLES} />
      {hasProvider && (
        <Field
          label="Subject of their college account (optional)"
          name="subject"
          hint={SUBJECT_HINT}
          autoComplete="off"
        />
      )}
      <Field
        label={hasProvider ? 'Password (optional)' : 'Password'}
        name="password"
        type="password"
        autoComplete="new-password"
        required={!hasProvider}
      />
    </Action>
  );
}

function Roles({
  offered,
  held = [],
}: {
  offered: string[];
  held?: readonly string[];
}): ReactElement {
  return (
    <div role="group" aria-label="Roles">
      {offered.map((role) => (
        <Field
          key={role}
          label={inWords(role)}
          type="checkbox"
          name="roles"
          value={role}
          defaultChecked={held.includes(role)}
        />
      ))}
    </div>
  );
}

/** One account, with its roles and its link to the provider. */
export function AccountPage(): ReactElement {
  const address = path`/accounts/${useAddressedId()}`;
  const read = useRead<Account>(address);
  return (
    <Page
      title={read.data?.username ?? 'Account'}
      back={{ to: '/accounts', label: 'Accounts' }}
      actions={read.data && <AccountActions account={read.data} address={address} />}
    >
      <Loaded read={read}>
        {(account) => (
          <>
            <Card padded>
              <Facts
                values={{
                  'Account id': account.accountId,
                  Roles: rolesOf(account),
                  Status: statusOf(account),
                  Student: account.studentId && (
                    <Link to={path`/students/${account.studentId}`}>{account.studentId}</Link>
                  ),
                }}
              />
            </Card>
            <ProviderLink username={account.username} address={`${address}/link`} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function AccountActions({ account, address }: { account: Account; address: string }): ReactElement {
  const { username, disabled } = account;
  return (
    <>
      <Edit<Account>
        label="Change roles"
        title={`The roles of ${username}`}
        address={address}
        postTo={`${address}/roles`}
        fields={(record) => <Roles offered={rolesOfferedTo(record)} held={record.roles} />}
        bodyOf={(values) => ({ roles: chosenRoles(values) })}
        describe={(record) => ({ 'The list of roles': rolesOf(record) })}
        done={() => `The roles of ${username} were saved.`}
      />
      <Action
        label="Set password"
        ask={{ title: `Set the password of ${username}`, confirm: 'Set password' }}
        run={(values) => post(`${address}/password`, { password: values('password') })}
        done={`${username} has a new password, and was signed out.`}
      >
        <Field
          label="New password"
          name="password"
          type="password"
          autoComplete="new-password"
          required
        />
      </Action>
      {disabled ? (
        <Action
          label="Enable"
          run={() => post(`${address}/enabling`)}
          done={`${username} can sign in again.`}
        />
      ) : (
        <Action
          label="Disable"
          ask={{ title: `Disable ${username}?`, confirm: 'Disable account', danger: true }}
          run={() => post(`${address}/disabling`)}
          done={`${username} can no longer sign in.`}
        >
          <p>They are signed out at once. You can enable the account again.</p>
        </Action>
      )}
    </>
  );
}

function ProviderLink({
  username,
  address,
}: {
  username: string;
  address: string;
}): ReactElement | null {
  const issuer = useRead<{ issuer: string | null }>(address).data?.issuer;
  const hasProvider = !!useSignInMethods()?.providerUrl;
  if (issuer === undefined || (!issuer && !hasProvider)) return null;
  const action = issuer ? (
    <Action
      label="Unlink"
      ask={{ title: `Unlink ${username}?`, confirm: 'Unlink', danger: true }}
      run={() => request(address, { method: 'DELETE' })}
      done={`${username} was unlinked, and signed out.`}
    >
      <p>They are signed out at once. To keep a student out, disable the account instead.</p>
    </Action>
  ) : (
    <Action
      label="Link"
      ask={{ title: `Link ${username} to a college account`, confirm: 'Link' }}
      run={(values) => post(address, { subject: values('subject').trim() })}
      done={`${username} can now sign in with their college account.`}
    >
      <Field label="Subject" name="subject" hint={SUBJECT_HINT} autoComplete="off" required />
    </Action>
  );
  return (
    <Card title="College account" padded actions={action}>
      <p>{issuer ? `Linked to a user of ${issuer}` : 'Not linked.'}</p>
    </Card>
  );
}
