import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useAddressedId } from '../../kit/api/address-state.js';
import { path, withQuery } from '../../kit/api/addresses.js';
import { useRead } from '../../kit/api/reads.js';
import { formatExactTime, formatNumber } from '../../kit/display/format.js';
import { Loaded } from '../../kit/display/states.js';
import { Facts, Json } from '../../kit/display/values.js';
import { Card, Page } from '../../kit/layout/page.js';
import { Causation } from './causation.js';
import { type StoredEvent, Tags } from './event.js';

export function EventPage(): ReactElement {
  const read = useRead<StoredEvent>(path`/admin/events/${useAddressedId()}`);
  return (
    <Page
      title={read.data?.type ?? 'Event'}
      lead={read.data && `Position ${formatNumber(read.data.position)}`}
      back={{ to: '/log', label: 'Event log' }}
    >
      <Loaded read={read}>
        {(event) => (
          <>
            <div className="halves">
              <Card title="Record" padded>
                <EventFacts event={event} />
              </Card>
              <Card title="Causes and effects" padded>
                <Causation event={event} />
              </Card>
            </div>
            <div className="halves">
              <Card title="Data" padded>
                <Json value={event.data} />
              </Card>
              <Card title="Metadata" padded>
                <Json value={event.metadata} />
              </Card>
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function EventFacts({ event }: { event: StoredEvent }): ReactElement {
  const { correlationId } = event.metadata;
  return (
    <Facts
      values={{
        Id: <code>{event.id}</code>,
        Tenant: event.tenant,
        Version: event.version,
        Recorded: formatExactTime(event.recordedAt),
        Occurred: event.occurredAt && formatExactTime(event.occurredAt),
        Tags: event.tags.length > 0 && <Tags tags={event.tags} />,
        'Correlation id': typeof correlationId === 'string' && (
          <Link to={withQuery('/log', { correlationId })}>
            <code>{correlationId}</code>
          </Link>
        ),
      }}
    />
  );
}
