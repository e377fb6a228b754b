import { type ReactElement, useState } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import { useLoaded } from '../../kit/api/reads.js';
import { post } from '../../kit/api/request.js';
import { setToken } from '../../kit/api/token.js';
import { Field } from '../../kit/controls/field.js';
import { Form, type Values } from '../../kit/controls/form.js';
import { Callout, Loaded } from '../../kit/display/states.js';
import { SignInPage } from '../../kit/layout/sign-in.js';

/** Asks for a reset link. It says the same whether or not the account exists. */
export function ForgotPasswordPage(): ReactElement {
  const [isSent, setIsSent] = useState(false);
  const ask = async (values: Values): Promise<void> => {
    await post('/auth/password-resets', { username: values('username').trim() });
    setIsSent(true);
  };
  return (
    <SignInPage title="Reset your password">
      {isSent ? (
        <Callout tone="info">
          If that is a student’s login, a link is on its way to their address. It works for an hour.
          If none comes, or you are staff, ask the registrar’s office.
        </Callout>
      ) : (
        <Form submitLabel="Send a link" submit={ask}>
          <Field
            label="User name or e-mail address"
            name="username"
            autoComplete="username"
            autoCapitalize="none"
            required
            autoFocus
          />
        </Form>
      )}
      <Link to="/">Back to sign-in</Link>
    </SignInPage>
  );
}

/** Where the link of an invitation or a reset leads. Opening it uses nothing up. */
export function SetPasswordPage(): ReactElement {
  const secret = useLocation().hash.slice(1);
  const navigate = useNavigate();
  const link = useLoaded(['link', secret], () =>
    post<{ username: string }>('/auth/link', { secret }),
  );

  const submit = async (values: Values): Promise<void> => {
    const password = values('password');
    if (password !== values('again')) throw new Error('The passwords differ.');
    const { username } = await post<{ username: string }>('/auth/link/password', {
      secret,
      password,
    });
    const login = await post<{ token: string }>('/auth/login', { username, password }).catch(
      () => null,
    );
    await navigate('/', { replace: true });
    if (login) setToken(login.token);
    else setToken(null, `Your password is set. Sign in as ${username}.`);
  };
  const newPassword = { type: 'password', autoComplete: 'new-password', required: true };
  return (
    <SignInPage title="Choose your password">
      <Loaded read={link}>
        {({ username }) => (
          <Form submitLabel="Set password and sign in" submit={submit}>
            <Field
              label="Your user name"
              name="username"
              autoComplete="username"
              value={username}
              readOnly
            />
            <Field
              label="New password"
              name="password"
              hint="8 characters or more."
              autoFocus
              {...newPassword}
            />
            <Field label="New password again" name="again" {...newPassword} />
          </Form>
        )}
      </Loaded>
      {link.error && (
        <p>
          <Link to="/">Sign in</Link>, or <Link to="/forgot-password">reset your password</Link>.
          For a new invitation, ask the registrar’s office.
        </p>
      )}
    </SignInPage>
  );
}
