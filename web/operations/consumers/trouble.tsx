import type { ReactElement } from 'react';
import { Link, useLocation } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { type Page, useLoaded, useRead } from '../../kit/api/reads.js';
import { countOf } from '../../kit/display/format.js';
import { Callout } from '../../kit/display/states.js';
import { type Attempt, type Consumer, isInTrouble, loadConsumers } from './consumer.js';

// Trouble arises without new events, and is not worth a request for each of those.
const NOW_AND_THEN = { every: 5000, paused: true };

/** Tells an operator of failing and parked work on whatever page they have open. */
export function TroubleBanner(): ReactElement | null {
  const { pathname } = useLocation();
  const consumers = useLoaded(['consumers'], loadConsumers, NOW_AND_THEN).data?.items ?? [];
  const failed = useRead<Page<unknown>>('/admin/scheduled?status=failed&limit=1', NOW_AND_THEN);
  const troubled = pathname.startsWith('/consumers') ? [] : consumers.filter(isInTrouble);
  const hasFailed = pathname !== '/scheduled' && Boolean(failed.data?.items.length);
  if (troubled.length === 0 && !hasFailed) return null;
  return (
    <div className="page banner">
      {troubled.length > 0 && (
        <Callout tone="warn">
          {troubled.map(summaryOf).join('. ')}. <Link to="/consumers">See why</Link>
        </Callout>
      )}
      {hasFailed && (
        <Callout tone="warn">
          A stored command has used up its attempts.{' '}
          <Link to="/scheduled?tab=failed">See which</Link>
        </Callout>
      )}
    </div>
  );
}

/** The consumers that need an operator, each with its cause. */
export function Trouble({ consumers }: { consumers: Consumer[] }): ReactElement | null {
  if (consumers.length === 0) return null;
  return (
    <section className="card attention warn" aria-label="Needs attention">
      <div className="card-head">
        <h2>Needs attention</h2>
      </div>
      <div className="card-body">
        {consumers.map((consumer) => (
          <Cause key={consumer.id} consumer={consumer} />
        ))}
      </div>
    </section>
  );
}

function Cause({ consumer }: { consumer: Consumer }): ReactElement {
  const { id, failure } = consumer;
  const address = path`/admin/consumers/${id}/parked?limit=1`;
  const parked = useRead<Page<Attempt>>(address, { ...NOW_AND_THEN, enabled: !failure });
  const cause = (failure ?? parked.data?.items[0])?.error?.split('\n')[0];
  return (
    <p>
      <Link to={path`/consumers/${id}`}>{summaryOf(consumer)}</Link>
      {cause && `: ${cause}`}
    </p>
  );
}

function summaryOf({ name, status, failure, parked }: Consumer): string {
  if (!failure) return `${name} has parked ${countOf(parked, 'event')}`;
  return `${name} ${status === 'failed' ? 'has halted' : 'is failing'}`;
}
