import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { useRead } from '../../kit/api/reads.js';
import { post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Field } from '../../kit/controls/field.js';
import { formatDuration, formatExactTime, formatNumber } from '../../kit/display/format.js';
import { Callout, Loaded } from '../../kit/display/states.js';
import { Card } from '../../kit/layout/page.js';

interface Replay {
  readonly status: 'running' | 'succeeded' | 'failed' | 'interrupted';
  readonly updatedAt: string;
  readonly position: number;
  readonly head: number;
  readonly perSecond: number | null;
  readonly secondsLeft: number | null;
  readonly error: string | null;
}

export function Rebuild({ name }: { name: string }): ReactElement {
  const address = path`/admin/projections/${name}`;
  const read = useRead<{ rebuild: Replay | null }>(address, { every: 1000 });
  const status = read.data?.rebuild?.status;

  const start = status !== 'running' && (
    <Action
      label="Rebuild"
      ask={{ title: `Rebuild ${name}?`, confirm: 'Start rebuild' }}
      run={(values) =>
        post(`${address}/rebuild`, {
          keepSkipped: values('keepSkipped') !== '',
          restart: values('restart') !== '',
        })
      }
      done={`The rebuild of ${name} has started.`}
    >
      <p>New tables are filled from the log and then swapped in. Reads and writes go on.</p>
      <Field type="checkbox" name="keepSkipped" label="Leave out the events that were skipped" />
      {(status === 'failed' || status === 'interrupted') && (
        <Field type="checkbox" name="restart" label="Discard the unfinished rebuild" />
      )}
    </Action>
  );
  return (
    <Card title="Rebuild" actions={start} padded>
      <Loaded read={read}>
        {({ rebuild }) =>
          rebuild ? (
            <Progress replay={rebuild} />
          ) : (
            <p>No rebuild of this projector is on record.</p>
          )
        }
      </Loaded>
    </Card>
  );
}

function Progress({ replay }: { replay: Replay }): ReactElement {
  const { status, position, head, perSecond, secondsLeft, error } = replay;
  const at = formatExactTime(replay.updatedAt);
  if (status === 'succeeded')
    return <Callout tone="good">The last rebuild finished on {at}.</Callout>;
  return (
    <>
      {status === 'failed' && (
        <Callout tone="bad">
          The rebuild failed on {at}, and left the live tables as they were. {error}
        </Callout>
      )}
      {status === 'interrupted' && (
        <Callout tone="warn">The rebuild was interrupted. Start it again to resume.</Callout>
      )}
      <progress aria-label="Rebuild progress" value={position} max={Math.max(head, 1)} />
      <p>
        {formatNumber(position)} of {formatNumber(head)} events
        {status === 'running' && perSecond !== null && ` · ${formatNumber(perSecond)} a second`}
        {status === 'running' &&
          secondsLeft !== null &&
          ` · ${formatDuration(secondsLeft * 1000)} left`}
      </p>
    </>
  );
}
