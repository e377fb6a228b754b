import { createContext, useContext } from 'react';

export interface Caller {
  /** Null for the admin token. */
  readonly accountId: string | null;
  readonly username: string | null;
  readonly roles: readonly ('admin' | 'registrar' | 'instructor' | 'student')[];
  readonly studentId: string | null;
}

export const CallerContext = createContext<Caller>({
  accountId: null,
  username: null,
  roles: [],
  studentId: null,
});

export function useCaller(): Caller & { isAdmin: boolean; isRegistrar: boolean } {
  const { accountId, username, roles, studentId } = useContext(CallerContext);
  const isAdmin = roles.includes('admin');
  return {
    accountId,
    username,
    roles,
    studentId: roles.includes('student') ? studentId : null,
    isAdmin,
    isRegistrar: isAdmin || roles.includes('registrar'),
  };
}
