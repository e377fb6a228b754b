import type { ReactElement, ReactNode } from 'react';
import { RequestFailed } from '../api/problem.js';
import { request } from '../api/request.js';
import { setToken, useCredentials } from '../api/token.js';
import { Field } from '../controls/field.js';
import { Form, type Values } from '../controls/form.js';
import { Callout } from '../display/states.js';
import { Brand } from './brand.js';
import { useTitle } from './page.js';

export function SignInPage({
  title,
  children,
}: {
  title?: string;
  children: ReactNode;
}): ReactElement {
  useTitle(title ?? 'Sign in');
  const { note } = useCredentials();
  return (
    <main className="sign-in">
      <Brand />
      <div className="card card-body">
        <h1>{title ?? 'Sign in'}</h1>
        {note && !title && <Callout tone="info">{note}</Callout>}
        {children}
      </div>
    </main>
  );
}

/** Keeps a token once the route at `probe` has accepted it. */
export function TokenForm({ label, probe }: { label: string; probe: string }): ReactElement {
  const submit = async (values: Values): Promise<void> => {
    const token = values('token').trim();
    const refused = new Error('That token was not accepted.');
    if (!/^[ -~]+$/.test(token)) throw refused;
    await request(probe, { token }).catch((error: unknown) => {
      throw error instanceof RequestFailed && [401, 403].includes(error.status) ? refused : error;
    });
    setToken(token);
  };
  return (
    <Form submitLabel="Sign in" submit={submit}>
      <Field label={label} name="token" type="password" autoComplete="off" required autoFocus />
    </Form>
  );
}
