import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { formatExactTime, formatNumber } from '../../kit/display/format.js';

export interface StoredEvent {
  readonly position: number;
  readonly id: string;
  readonly type: string;
  readonly version: number;
  readonly tags: string[];
  readonly data: unknown;
  readonly metadata: Record<string, unknown>;
  readonly recordedAt: string;
  readonly occurredAt?: string;
  readonly tenant?: string;
}

export function EventLink(event: { position: number; type: string | null }): ReactElement {
  const { position, type } = event;
  return <Link to={path`/log/events/${position}`}>{type ?? `Event ${position}`}</Link>;
}

export function Tags({ tags }: { tags: readonly string[] }): ReactElement {
  return (
    <div className="tags">
      {tags.map((tag) => (
        <Link key={tag} to={path`/log/tags/${tag}`}>
          {tag}
        </Link>
      ))}
    </div>
  );
}

/** The first line of an event in a timeline or a chain. */
export function EventHeading(props: { event: StoredEvent; isCurrent?: boolean }): ReactElement {
  const { position, type, recordedAt } = props.event;
  return (
    <p>
      {props.isCurrent ? type : <EventLink position={position} type={type} />}
      <small>
        #{formatNumber(position)} · {formatExactTime(recordedAt)}
      </small>
    </p>
  );
}
