import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link, useNavigate, useSearchParams } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { usePage } from '../../kit/api/reads.js';
import { post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Field } from '../../kit/controls/field.js';
import type { Values } from '../../kit/controls/form.js';
import { SearchBox } from '../../kit/controls/search-box.js';
import { Empty } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Card, Page } from '../../kit/layout/page.js';
import {
  type Account,
  chosenRoles,
  Roles,
  rolesOf,
  STAFF_ROLES,
  statusOf,
  SUBJECT_HINT,
} from './account.js';
import { useSignInMethods } from './methods.js';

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
