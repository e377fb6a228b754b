import { CircleAlert, Inbox } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useIsConnected } from '../api/follow.js';
import { explain, isRefusal } from '../api/problem.js';
import type { Read } from '../api/reads.js';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'plain';

export function Loading(): ReactElement {
  return (
    <div className="loading" role="status">
      <span className="unseen">Loading…</span>
      <i />
      <i />
      <i />
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactElement {
  return (
    <div className="state">
      <Inbox />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failed({ error, retry }: { error: unknown; retry: () => unknown }): ReactElement {
  return (
    <div className="state failed" role="alert">
      <CircleAlert />
      <strong>{explain(error)}</strong>
      {!isRefusal(error) && <button onClick={() => void retry()}>Try again</button>}
    </div>
  );
}

export function Callout({ tone, children }: { tone: Tone; children: ReactNode }): ReactElement {
  return (
    <div className={`callout ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

interface LoadedProps<T> {
  read: Read<T>;
  children: (data: T) => ReactNode;
}

/** Shows what was read, or that it is on its way, or why it is missing or out of date. */
export function Loaded<T>({ read, children }: LoadedProps<T>): ReactElement {
  const { data, error, refetch } = read;
  // The shell says when the server is away altogether.
  const isConnected = useIsConnected();
  if (error && (data === undefined || isRefusal(error))) {
    return <Failed error={error} retry={refetch} />;
  }
  if (data === undefined) return <Loading />;
  return (
    <>
      {error && isConnected && (
        <Callout tone="warn">This may be out of date. {explain(error)}</Callout>
      )}
      {children(data)}
    </>
  );
}
