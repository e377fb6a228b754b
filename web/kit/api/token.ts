import { useSyncExternalStore } from 'react';
import { PAGES_ROOT } from './addresses.js';

// Kept for the tab alone: on a shared computer, closing it signs out.
const KEY = `rollbook:token:${PAGES_ROOT.pathname}`;
const listeners = new Set<() => void>();

export interface Credentials {
  readonly token: string | null;
  /** Whether the server stopped accepting the token that was held before. */
  readonly lapsed: boolean;
}

let credentials: Credentials = { token: sessionStorage.getItem(KEY), lapsed: false };

export function currentToken(): string | null {
  return credentials.token;
}

export function setToken(token: string | null, lapsed = false): void {
  if (token === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
  credentials = { token, lapsed };
  for (const listener of listeners) listener();
}

export function onTokenChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useCredentials(): Credentials {
  return useSyncExternalStore(onTokenChange, () => credentials);
}
