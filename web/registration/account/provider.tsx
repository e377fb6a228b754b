import { type ReactElement, useEffect } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { explain } from '../../kit/api/problem.js';
import { post } from '../../kit/api/request.js';
import { setToken } from '../../kit/api/token.js';
import { Loading } from '../../kit/display/states.js';
import { SignInPage } from '../../kit/layout/sign-in.js';

// The page to come back to stays in the tab, so that no address can choose where a login ends.
const WANTED_PAGE = 'rollbook:wanted-page';

/** Sends the browser to the sign-in provider. */
export function ProviderButton({ url }: { url: string }): ReactElement {
  const { pathname, search } = useLocation();
  const leave = (): void => {
    sessionStorage.setItem(WANTED_PAGE, pathname.replace(/^\/+/, '/') + search);
    location.assign(url);
  };
  return (
    <button className="primary" onClick={leave}>
      Sign in with your college account
    </button>
  );
}

// The cookie works once, and React may run an effect twice.
let finishing: Promise<void> | undefined;

/** Where a provider's login ends: it trades the login's cookie for a token. */
export function BackFromProvider(): ReactElement {
  const navigate = useNavigate();
  useEffect(() => {
    finishing ??= post<{ token: string }>('/auth/oidc/session')
      .then(
        ({ token }) => setToken(token),
        (error: unknown) => setToken(null, explain(error)),
      )
      .then(async () => {
        await navigate(sessionStorage.getItem(WANTED_PAGE) ?? '/', { replace: true });
        sessionStorage.removeItem(WANTED_PAGE);
      });
  }, [navigate]);
  return (
    <SignInPage title="Signing in">
      <Loading />
    </SignInPage>
  );
}
