import { PAGES_ROOT } from './addresses.js';
import { Store, useStore } from './store.js';

// Kept for the tab alone: on a shared computer, closing it signs out.
const KEY = `rollbook:token:${PAGES_ROOT.pathname}`;

export interface Credentials {
  readonly token: string | null;
  /** Why the visitor has to sign in again, for the sign-in page to say. */
  readonly note?: string;
}

const credentials = new Store<Credentials>({ token: sessionStorage.getItem(KEY) });

export function currentToken(): string | null {
  return credentials.value.token;
}

export function setToken(token: string | null, note?: string): void {
  if (token === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
  credentials.set({ token, note });
}

export const onTokenChange = credentials.subscribe;

export function useCredentials(): Credentials {
  return useStore(credentials);
}
