import { Pause, Play } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { useSearchParams } from 'react-router';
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
  { title: 'Type', kind: 'main', cell: (event) => <EventLink {...event} /> },
  { title: 'Tags', cell: ({ tags }) => <Tags tags={tags} /> },
  { title: 'Recorded', cell: ({ recordedAt }) => <time>{formatExactTime(recordedAt)}</time> },
];

export function LogPage(): ReactElement {
  const filters = useLogFilters();
  const isNewest = !useSearchParams()[0].has('after');
  const [isPaused, setIsPaused] = useState(false);
  const every = isNewest && !isPaused ? 1000 : undefined;
  const events = usePage<StoredEvent>('/admin/events', { ...filters, order: 'desc' }, { every });

  const tail = isNewest && (
    <>
      <Badge tone={isPaused ? 'plain' : 'good'}>{isPaused ? 'Paused' : 'Live'}</Badge>
      <button onClick={() => setIsPaused(!isPaused)}>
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
