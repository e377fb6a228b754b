import type { ReactElement } from 'react';
import { RequestFailed } from '../../kit/api/problem.js';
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
              name="current"
              type="password"
              autoComplete="current-password"
              required
            />
            <Field
              label="New password"
              name="new"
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
  if (values('new') !== values('again')) throw new Error('The new passwords differ.');
  const change = { currentPassword: values('current'), newPassword: values('new') };
  await post('/auth/password', change).catch((error: unknown) => {
    const isWrong = error instanceof RequestFailed && error.status === 403;
    throw isWrong ? new Error('The current password is wrong.') : error;
  });
  setToken(null, true);
}
