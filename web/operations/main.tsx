import type { ReactElement } from 'react';
import { Navigate, Route, Routes } from 'react-router';
import { isRefusal } from '../kit/api/problem.js';
import { useRead } from '../kit/api/reads.js';
import { setToken, useCredentials } from '../kit/api/token.js';
import { Starting } from '../kit/layout/starting.js';
import { NoSuchPage } from '../kit/layout/page.js';
import { Shell } from '../kit/layout/shell.js';
import { SignInPage, TokenForm } from '../kit/layout/sign-in.js';
import { start } from '../kit/start.js';
import { OPERATIONS, operationsRoutes, TroubleBanner } from './index.js';

const PROBE = '/admin/events?limit=1&order=desc';

/** The host's guard may be content with a cookie, so a token is asked for only after a refusal. */
function Console({ token }: { token: string | null }): ReactElement {
  const access = useRead(PROBE, { paused: true });
  if (isRefusal(access.error) && [401, 403].includes(access.error.status)) {
    return (
      <SignInPage>
        <p>Enter an access token, or sign in to the application and then reload this page.</p>
        <TokenForm label="Access token" probe={PROBE} />
      </SignInPage>
    );
  }
  if (access.data === undefined) return <Starting read={access} />;
  const user = { name: 'Operator', role: 'Access token', signOut: () => setToken(null) };
  return (
    <Shell
      sections={[OPERATIONS]}
      banner={<TroubleBanner />}
      head={{ address: PROBE, everyMs: 1000 }}
      user={token === null ? undefined : user}
    >
      <Routes>
        <Route index element={<Navigate to="/log" replace />} />
        {operationsRoutes()}
        <Route path="*" element={<NoSuchPage />} />
      </Routes>
    </Shell>
  );
}

function App(): ReactElement {
  const { token } = useCredentials();
  return <Console key={token} token={token} />;
}

start(<App />);
