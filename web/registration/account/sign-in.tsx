import { type ReactElement, useState } from 'react';
import { Link } from 'react-router';
import { post } from '../../kit/api/request.js';
import { setToken } from '../../kit/api/token.js';
import { Field } from '../../kit/controls/field.js';
import { Form, type Values } from '../../kit/controls/form.js';
import { SignInPage, TokenForm } from '../../kit/layout/sign-in.js';
import { useSignInMethods } from './methods.js';
import { ProviderButton } from './provider.js';

export function SignIn(): ReactElement {
  const [withToken, setWithToken] = useState(false);
  const methods = useSignInMethods();
  return (
    <SignInPage>
      {methods?.providerUrl && <ProviderButton url={methods.providerUrl} />}
      {withToken ? (
        <TokenForm label="Admin token" probe="/auth/me" />
      ) : (
        <Form submitLabel="Sign in" submit={logIn}>
          <Field
            label="User name"
            name="username"
            autoComplete="username"
            autoCapitalize="none"
            required
            autoFocus
          />
          <Field
            label="Password"
            name="password"
            type="password"
            autoComplete="current-password"
            required
          />
        </Form>
      )}
      {methods?.mailedLinks && !withToken && (
        <Link to="/forgot-password">Forgot your password?</Link>
      )}
      <button className="quiet" onClick={() => setWithToken(!withToken)}>
        {withToken ? 'Use a user name and password' : 'Use the admin token'}
      </button>
    </SignInPage>
  );
}

async function logIn(values: Values): Promise<void> {
  const login = { username: values('username').trim(), password: values('password') };
  setToken((await post<{ token: string }>('/auth/login', login)).token);
}
