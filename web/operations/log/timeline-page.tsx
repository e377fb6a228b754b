import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useAddressedId, useFilters } from '../../kit/api/address-state.js';
import { withQuery } from '../../kit/api/addresses.js';
import { usePage } from '../../kit/api/reads.js';
import { Pager } from '../../kit/controls/pager.js';
import { Empty, Loaded } from '../../kit/display/states.js';
import { Card, Page } from '../../kit/layout/page.js';
import { EventHeading, type StoredEvent, Tags } from './event.js';

const PREVIEW_LENGTH = 240;

export function TimelinePage(): ReactElement {
  const tag = useAddressedId();
  const [filters, change] = useFilters();
  const order = filters.get('order') === 'desc' ? 'desc' : 'asc';
  const events = usePage<StoredEvent>('/admin/events', { tag, order });

  const turn = (
    <button onClick={() => change({ order: order === 'asc' ? 'desc' : null })}>
      Show {order === 'asc' ? 'newest' : 'oldest'} first
    </button>
  );
  const lead = (
    <>
      The timeline of this tag. <Link to={withQuery('/log', { tag })}>Filter it in the log</Link>
    </>
  );
  return (
    <Page title={tag} lead={lead} back={{ to: '/log', label: 'Event log' }} actions={turn}>
      <Card>
        <Loaded read={events}>
          {({ items, next }) =>
            items.length === 0 ? (
              <Empty title="No event has this tag" />
            ) : (
              <>
                <div className="card-body">
                  <ol className="chain" aria-label="Timeline">
                    {items.map((event) => (
                      <li key={event.id}>
                        <EventHeading event={event} />
                        <code>{preview(event.data)}</code>
                        <Tags tags={event.tags.filter((other) => other !== tag)} />
                      </li>
                    ))}
                  </ol>
                </div>
                <Pager next={next} />
              </>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}

function preview(data: unknown): string {
  const text = JSON.stringify(data, null, 1).replace(/\n */g, ' ');
  return text.length > PREVIEW_LENGTH ? `${text.slice(0, PREVIEW_LENGTH)}…` : text;
}
