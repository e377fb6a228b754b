import type { ReactElement } from 'react';
import { isOutcomeUnknown, RequestFailed } from '../../kit/api/problem.js';
import { post } from '../../kit/api/request.js';
import { setToken } from '../../kit/api/token.js';
import { Field } from '../../kit/controls/field.js';
import { Form, type Values } from '../../kit/controls/form.js';
import { Card, Page } from '../../kit/layout/page.js';

export function PasswordPage(): ReactElement {
  return (
    <Page title="Password" lead="Changing it signs you out on every device.">
      <Card padded>
        <Form submitLabel="Change password" submit={changePassword}>
          <div className="fields">
            <Field
              label="Current password"
              name="currentPassword"
              type="password"
              autoComplete="current-password"
              required
            />
            <Field
              label="New password"
              name="newPassword"
              type="password"
              autoComplete="new-password"
              required
            />
            <Field
              label="New password again"
              name="again"
              type="password"
              autoComplete="new-password"
              required
            />
          </div>
        </Form>
      </Card>
    </Page>
  );
}

async function changePassword(values: Values): Promise<void> {
  if (values('newPassword') !== values('again')) throw new Error('The new passwords differ.');
  const change = { currentPassword: values('currentPassword'), newPassword: values('newPassword') };
  await post('/auth/password', change).catch((error: unknown) => {
    const status = error instanceof RequestFailed ? error.status : undefined;
    if (status === 403) throw new Error('The current password is wrong. Nothing was changed.');
    if (status === 401) {
      setToken(
        null,
        'Your password was not changed, because you had been signed out. Sign in with the old one.',
      );
    } else if (isOutcomeUnknown(error)) {
      setToken(
        null,
        'No answer came, so your password may have been changed. Try the new one first, then the old one.',
      );
    }
    throw error;
  });
  setToken(null, 'Your password was changed. Sign in with the new one.');
}
