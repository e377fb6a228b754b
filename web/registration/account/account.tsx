import type { ReactElement } from 'react';
import { Field } from '../../kit/controls/field.js';
import { listIn, type Values } from '../../kit/controls/form.js';
import { inWords } from '../../kit/display/format.js';

export interface Account {
  readonly accountId: string;
  readonly username: string;
  readonly roles: readonly string[];
  readonly studentId: string | null;
  readonly disabled: boolean;
}

export const STAFF_ROLES = ['admin', 'registrar', 'instructor'];
export const SUBJECT_HINT = 'The page that refuses their first sign-in shows it to them.';

export const rolesOf = ({ roles }: Account): string => roles.map(inWords).join(', ');
export const statusOf = ({ disabled }: Account): string => (disabled ? 'Disabled' : 'Enabled');
export const chosenRoles = (values: Values): string[] => listIn(values('roles'));

export function Roles({
  offered,
  held = [],
}: {
  offered: string[];
  held?: readonly string[];
}): ReactElement {
  return (
    <div role="group" aria-label="Roles">
      {offered.map((role) => (
        <Field
          key={role}
          label={inWords(role)}
          type="checkbox"
          name="roles"
          value={role}
          defaultChecked={held.includes(role)}
        />
      ))}
    </div>
  );
}
