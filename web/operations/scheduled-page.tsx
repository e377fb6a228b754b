import type { ReactElement } from 'react';
import { Link, useSearchParams } from 'react-router';
import { path, withQuery } from '../kit/api/addresses.js';
import { type Page as PageOf, PAGE_SIZE, useLoaded } from '../kit/api/reads.js';
import { post, request } from '../kit/api/request.js';
import { Action } from '../kit/controls/action.js';
import { SearchBox } from '../kit/controls/search-box.js';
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
  readonly tenant?: string;
}

/** What an application knows about one of its commands. */
interface Gloss {
  /** Whom or what it concerns, by name. */
  readonly about?: string;
  readonly ifCancelled?: string;
}

/** Lets an application put names to the ids in its commands. */
export interface Glossary {
  /** The ids of the things whose name holds a text. */
  idsFor(text: string, signal: AbortSignal): Promise<string[]>;
  explain(commands: readonly Scheduled[], signal: AbortSignal): Promise<Gloss[]>;
}

type Row = Scheduled & Gloss;

const COLUMNS: Column<Row>[] = [
  {
    title: 'Command',
    kind: 'main',
    cell: ({ name, key, handled, about, tenant }) => (
      <>
        {name} {!handled && <Badge tone="warn">No handler here</Badge>}
        <small>{about ?? key}</small>
        {tenant && <small>{tenant}</small>}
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

export function ScheduledPage({ glossary }: { glossary?: Glossary }): ReactElement {
  const list = (status: Scheduled['status'], none: string): ReactElement => (
    <Commands status={status} none={none} glossary={glossary} />
  );
  return (
    <Page
      title="Scheduled commands"
      lead="Deadlines, queued work and what sagas have sent, by due time."
    >
      <Tabs
        tabs={{
          scheduled: ['Waiting', list('scheduled', 'No command is waiting')],
          failed: ['Failed', list('failed', 'No command has failed')],
          refused: ['Refused', list('refused', 'No command was refused lately')],
        }}
      />
    </Page>
  );
}

interface CommandsProps {
  status: Scheduled['status'];
  none: string;
  glossary?: Glossary;
}

function Commands({ status, none, glossary }: CommandsProps): ReactElement {
  const [filters] = useSearchParams();
  const search = filters.get('search') ?? '';
  const list = withQuery('/admin/scheduled', {
    status,
    order: 'due',
    limit: PAGE_SIZE,
    after: filters.get('after'),
  });
  const load = async (signal: AbortSignal): Promise<PageOf<Row>> => {
    const ids = search && glossary ? await glossary.idsFor(search, signal) : [];
    // In quotes, as in a payload, an id matches no longer one.
    const mentions = [search, ...ids.map((id) => JSON.stringify(id))];
    const { items, next } = await request<PageOf<Scheduled>>(withQuery(list, { mentions }), {
      signal,
    });
    const glosses = await glossary?.explain(items, signal);
    return { items: items.map((item, index) => ({ ...item, ...glosses?.[index] })), next };
  };
  const read = useLoaded([list, search], load, { every: 2000, steady: true });
  const retryAll =
    status === 'failed' && read.data?.items.length ? (
      <Action
        label="Retry all"
        run={() => post<{ retried: number }>('/admin/scheduled/retry')}
        done={({ retried }) => `Trying ${countOf(retried, 'failed command')} again.`}
      />
    ) : undefined;
  return (
    <div className="stack">
      <SearchBox label="Filter by command, name or id" />
      <Card actions={retryAll}>
        <PagedTable
          label="Commands"
          read={read}
          columns={COLUMNS}
          keyOf={({ id }) => id}
          empty={<Empty title={search ? 'No command matches' : none} />}
        />
      </Card>
    </div>
  );
}

function Steer({ command }: { command: Row }): ReactElement | null {
  const { id, name, status, attempts, about, ifCancelled, dueAt } = command;
  const address = path`/admin/scheduled/${id}`;
  const subject = about ? `${name} for ${about}` : name;
  if (status === 'refused') return null;
  return (
    <>
      {attempts > 0 && (
        <Action
          label="Retry"
          subject={subject}
          run={() => post(`${address}/retry`)}
          done={`${subject} is being tried again.`}
        />
      )}
      <Action
        label="Cancel"
        subject={subject}
        ask={{ title: `Cancel ${subject}?`, confirm: 'Cancel command', danger: true }}
        run={() => request(address, { method: 'DELETE' })}
        done={`${subject} was cancelled.`}
      >
        <p>It is due on {formatExactTime(dueAt)}. A cancelled command cannot be brought back.</p>
        <p>
          {ifCancelled ??
            'What it was meant to do stays undone, and whatever waits for that goes on waiting.'}
        </p>
      </Action>
    </>
  );
}
