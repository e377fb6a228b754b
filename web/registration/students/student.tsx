import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { inWords } from '../../kit/display/format.js';
import { Badge } from '../../kit/display/values.js';
import { useCaller } from '../account/caller.js';

export interface Student {
  readonly studentId: string;
  readonly name: string;
  readonly email: string | null;
  readonly status: string;
}

export function StudentName({ student: { studentId, name } }: { student: Student }): ReactElement {
  const { isRegistrar } = useCaller();
  return (
    <>
      {isRegistrar ? <Link to={path`/students/${studentId}`}>{name}</Link> : name}
      <small>{studentId}</small>
    </>
  );
}

export function StudentStatus({ student: { status } }: { student: Student }): ReactElement {
  return <Badge tone={status === 'registered' ? 'good' : 'plain'}>{inWords(status)}</Badge>;
}
