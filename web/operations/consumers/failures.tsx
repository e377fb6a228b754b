import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { usePage } from '../../kit/api/reads.js';
import { post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { countOf, formatClock, formatNumber } from '../../kit/display/format.js';
import { Empty } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Card } from '../../kit/layout/page.js';
import { EventLink } from '../log/event.js';
import type { Attempt, Consumer } from './consumer.js';

type Parked = Attempt & { position: number; orderingKey: string };

export function Failure({
  consumer,
  failure,
}: {
  consumer: Consumer;
  failure: Attempt;
}): ReactElement {
  const { position, eventType, error, attempts, retryAt } = failure;
  return (
    <section className="card attention bad" aria-label="Failure">
      <div className="card-head">
        <div>
          <h2>{retryAt ? 'Failing' : 'Halted by a failure'}</h2>
          <p>
            {position === null ? (
              'In one of its hooks'
            ) : (
              <>
                On <EventLink position={position} type={eventType} /> at position{' '}
                {formatNumber(position)}
              </>
            )}
            , after {countOf(attempts, 'attempt')}.
            {retryAt && ` The next is at ${formatClock(retryAt)}.`}
          </p>
        </div>
        <div className="actions">
          {position !== null && (
            <Skip consumer={consumer} position={position} eventType={eventType} />
          )}
          <Retry consumer={consumer} label="Retry" />
        </div>
      </div>
      <div className="card-body">
        <pre>{error}</pre>
      </div>
    </section>
  );
}

export function ParkedEvents({ consumer }: { consumer: Consumer }): ReactElement {
  const { id, parked } = consumer;
  const read = usePage<Parked>(path`/admin/consumers/${id}/parked`, {}, { every: 2000 });
  const columns: Column<Parked>[] = [
    {
      title: 'Event',
      kind: 'main',
      cell: ({ position, eventType }) => (
        <>
          <EventLink position={position} type={eventType} />
          <small>#{formatNumber(position)}</small>
        </>
      ),
    },
    { title: 'Ordering key', cell: ({ orderingKey }) => <code>{orderingKey}</code> },
    { title: 'Error', cell: ({ error }) => error ?? 'Waits behind an earlier event.' },
    { title: 'Attempts', kind: 'number', cell: ({ attempts }) => attempts },
    { title: 'Next try', cell: ({ retryAt }) => retryAt && <time>{formatClock(retryAt)}</time> },
    {
      title: 'Actions',
      kind: 'actions',
      cell: ({ position, eventType }) => (
        <Skip consumer={consumer} position={position} eventType={eventType} />
      ),
    },
  ];
  return (
    <Card
      title="Parked events"
      actions={parked > 0 && <Retry consumer={consumer} label="Retry all" />}
    >
      <PagedTable
        label="Parked events"
        read={read}
        columns={columns}
        keyOf={({ position }) => position}
        empty={<Empty title="Nothing is parked" />}
      />
    </Card>
  );
}

function Retry({
  consumer: { id, name },
  label,
}: {
  consumer: Consumer;
  label: string;
}): ReactElement {
  const run = (): Promise<unknown> => post(path`/admin/consumers/${id}/retry`);
  return <Action primary label={label} run={run} done={`${name} is trying again.`} />;
}

interface SkipProps {
  consumer: Consumer;
  position: number;
  eventType: string | null;
}

// The position is always sent: by the time of the click, the consumer may fail at another event.
function Skip({ consumer: { id, name, kind }, position, eventType }: SkipProps): ReactElement {
  return (
    <Action
      label="Skip"
      subject={`event ${position}`}
      ask={{ title: `Skip event ${position}?`, confirm: 'Skip event', danger: true }}
      run={() => post(path`/admin/consumers/${id}/skip`, { position })}
      done={`Event ${position} was skipped by ${name}.`}
    >
      <p>
        {name} goes on without handling this event{eventType && `, ${eventType}`}. It stays in the
        log.
      </p>
      <p>
        {kind.endsWith('projector')
          ? 'The read model lacks its effect until you rebuild it.'
          : 'What it would have set off, such as a mail or a command, never happens.'}
      </p>
    </Action>
  );
}
