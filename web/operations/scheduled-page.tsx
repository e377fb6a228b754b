import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path, withQuery } from '../kit/api/addresses.js';
import { usePage } from '../kit/api/reads.js';
import { post, request } from '../kit/api/request.js';
import { Action } from '../kit/controls/action.js';
import { countOf, formatExactTime } from '../kit/display/format.js';
import { Empty } from '../kit/display/states.js';
import { type Column, PagedTable } from '../kit/display/table.js';
import { Badge, Json } from '../kit/display/values.js';
import { Card, Page, Tabs } from '../kit/layout/page.js';

interface Scheduled {
  readonly id: string;
  readonly key: string | null;
  readonly name: string;
  readonly payload: unknown;
  readonly status: 'scheduled' | 'failed' | 'refused';
  readonly dueAt: string;
  readonly attempts: number;
  readonly error: string | null;
  readonly correlationId: string;
  readonly handled: boolean;
}

const COLUMNS: Column<Scheduled>[] = [
  {
    title: 'Command',
    kind: 'main',
    cell: ({ name, key, handled }) => (
      <>
        {name} {!handled && <Badge tone="warn">No handler here</Badge>}
        {key && <small>{key}</small>}
      </>
    ),
  },
  { title: 'Due', cell: ({ dueAt }) => <time>{formatExactTime(dueAt)}</time> },
  {
    title: 'Details',
    cell: ({ payload, error, attempts, correlationId }) => (
      <>
        {error && <p>{error}</p>}
        {attempts > 0 && <small>{countOf(attempts, 'attempt')}</small>}
        <details>
          <summary>Payload</summary>
          <Json value={payload} />
          <Link to={withQuery('/log', { correlationId })}>Related events</Link>
        </details>
      </>
    ),
  },
  { title: 'Actions', kind: 'actions', cell: (command) => <Steer command={command} /> },
];

export function ScheduledPage(): ReactElement {
  return (
    <Page title="Scheduled commands" lead="Deadlines, queued work and what sagas have sent.">
      <Tabs
        tabs={{
          scheduled: ['Waiting', <Commands status="scheduled" none="No command is waiting" />],
          failed: ['Failed', <Commands status="failed" none="No command has failed" />],
          refused: ['Refused', <Commands status="refused" none="No command was refused lately" />],
        }}
      />
    </Page>
  );
}

function Commands({ status, none }: { status: Scheduled['status']; none: string }): ReactElement {
  const read = usePage<Scheduled>('/admin/scheduled', { status }, { every: 2000 });
  return (
    <Card>
      <PagedTable
        label="Commands"
        read={read}
        columns={COLUMNS}
        keyOf={({ id }) => id}
        empty={<Empty title={none} />}
      />
    </Card>
  );
}

function Steer({
  command: { id, name, status, attempts },
}: {
  command: Scheduled;
}): ReactElement | null {
  const address = path`/admin/scheduled/${id}`;
  if (status === 'refused') return null;
  return (
    <>
      {attempts > 0 && (
        <Action
          label="Retry"
          subject={name}
          run={() => post(`${address}/retry`)}
          done={`${name} is being tried again.`}
        />
      )}
      <Action
        label="Cancel"
        subject={name}
        ask={{ title: `Cancel ${name}?`, confirm: 'Cancel command', danger: true }}
        run={() => request(address, { method: 'DELETE' })}
        done={`${name} was cancelled.`}
      >
        <p>The command is removed, and will never run.</p>
      </Action>
    </>
  );
}
