import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useAddressedId } from '../../kit/api/address-state.js';
import { path } from '../../kit/api/addresses.js';
import { useRead } from '../../kit/api/reads.js';
import { post, request } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Edit } from '../../kit/controls/edit.js';
import { Field } from '../../kit/controls/field.js';
import { Loaded } from '../../kit/display/states.js';
import { Facts } from '../../kit/display/values.js';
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

const rolesOfferedTo = ({ studentId, roles }: Account): string[] =>
  studentId !== null || roles.includes('student') ? [...STAFF_ROLES, 'student'] : STAFF_ROLES;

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
