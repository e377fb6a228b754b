import type { ReactElement } from 'react';
import { useLocation } from 'react-router';
import { addWording } from '../kit/api/problem.js';
import { useRead } from '../kit/api/reads.js';
import { useCredentials } from '../kit/api/token.js';
import { Starting } from '../kit/layout/starting.js';
import { start } from '../kit/start.js';
import { type Caller, CallerContext } from './account/caller.js';
import { ForgotPasswordPage, SetPasswordPage } from './account/mailed-links.js';
import { BackFromProvider } from './account/provider.js';
import { SignIn } from './account/sign-in.js';
import { Console } from './console.js';
import { REFUSALS } from './refusals.js';

function SignedIn(): ReactElement {
  const caller = useRead<Caller>('/auth/me');
  if (caller.data === undefined) return <Starting read={caller} />;
  return (
    <CallerContext.Provider value={caller.data}>
      <Console />
    </CallerContext.Provider>
  );
}

function App(): ReactElement {
  const { token } = useCredentials();
  const { pathname } = useLocation();
  if (pathname === '/signed-in') return <BackFromProvider />;
  if (pathname === '/set-password') return <SetPasswordPage />;
  if (pathname === '/forgot-password') return <ForgotPasswordPage />;
  return token === null ? <SignIn /> : <SignedIn key={token} />;
}

addWording(REFUSALS);
start(<App />);
