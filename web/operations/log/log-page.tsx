import { Pause, Play } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { useSearchParams } from 'react-router';
import { useIsConnected } from '../../kit/api/follow.js';
import { usePage } from '../../kit/api/reads.js';
import { formatExactTime, formatNumber } from '../../kit/display/format.js';
import { Empty } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Badge } from '../../kit/display/values.js';
import { Card, Page } from '../../kit/layout/page.js';
import { EventLink, type StoredEvent, Tags } from './event.js';
import { LogFilters, useLogFilters } from './log-filters.js';

const COLUMNS: Column<StoredEvent>[] = [
  { title: 'Position', kind: 'number', cell: ({ position }) => formatNumber(position) },
  {
    title: 'Type',
    kind: 'main',
    cell: (event) => (
      <>
        <EventLink {...event} />
        {event.tenant && <small>{event.tenant}</small>}
      </>
    ),
  },
  { title: 'Tags', cell: ({ tags }) => <Tags tags={tags} /> },
  { title: 'Recorded', cell: ({ recordedAt }) => <time>{formatExactTime(recordedAt)}</time> },
];

export function LogPage(): ReactElement {
  const filters = useLogFilters();
  const isNewest = !useSearchParams()[0].has('after');
  const [isPaused, setIsPaused] = useState(false);
  const isConnected = useIsConnected();
  const events = usePage<StoredEvent>(
    '/admin/events',
    { ...filters, order: 'desc' },
    { paused: isPaused },
  );
  const toggle = (): void => {
    setIsPaused(!isPaused);
    if (isPaused) void events.refetch();
  };

  const tail = isNewest && (
    <>
      {isPaused && <Badge tone="plain">Paused</Badge>}
      {!isPaused &&
        (isConnected && !events.error ? (
          <Badge tone="good">Live</Badge>
        ) : (
          <Badge tone="warn">Reconnecting</Badge>
        ))}
      <button onClick={toggle}>
        {isPaused ? <Play /> : <Pause />} {isPaused ? 'Resume' : 'Pause'}
      </button>
    </>
  );
  const empty =
    Object.keys(filters).length > 0 ? (
      <Empty title="No event matches">Widen or clear the filters.</Empty>
    ) : (
      <Empty title="No events yet">They appear here as they are recorded.</Empty>
    );
  return (
    <Page title="Event log" lead="Everything that was recorded, newest first." actions={tail}>
      <Card padded>
        <div className="log-filters">
          <LogFilters />
        </div>
      </Card>
      <Card>
        <PagedTable
          label="Events"
          read={events}
          columns={COLUMNS}
          keyOf={({ id }) => id}
          empty={empty}
        />
      </Card>
    </Page>
  );
}
