import { useRead } from '../../kit/api/reads.js';

interface SignInMethods {
  /** Null with no provider. */
  readonly providerUrl: string | null;
  readonly mailedLinks: boolean;
}

/** What the service is set up for, beside passwords. Undefined until it has answered. */
export function useSignInMethods(): SignInMethods | undefined {
  return useRead<SignInMethods>('/auth/methods', { paused: true }).data;
}
