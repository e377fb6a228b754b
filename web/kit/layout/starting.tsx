import type { ReactElement } from 'react';
import type { Read } from '../api/reads.js';
import { Failed, Loading } from '../display/states.js';
import { Brand } from './brand.js';

/** Shown until the server has said who the visitor is. */
export function Starting({ read }: { read: Read<unknown> }): ReactElement {
  return (
    <main className="sign-in">
      <Brand />
      {read.error ? <Failed error={read.error} retry={read.refetch} /> : <Loading />}
    </main>
  );
}
