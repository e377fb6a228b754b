import { Pause, Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { useAddressedId } from '../../kit/api/address-state.js';
import { path } from '../../kit/api/addresses.js';
import { post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Chart } from '../../kit/display/chart.js';
import { countOf, formatClock, formatNumber } from '../../kit/display/format.js';
import { Empty, Loaded } from '../../kit/display/states.js';
import { Facts } from '../../kit/display/values.js';
import { Card, Page } from '../../kit/layout/page.js';
import { type Consumer, ConsumerStatus, describeKind, useConsumers } from './consumer.js';
import { Failure, ParkedEvents } from './failures.js';
import { Rebuild } from './rebuild.js';

export function ConsumerPage(): ReactElement {
  const id = useAddressedId();
  const [read, lagOf] = useConsumers();
  const consumer = read.data?.items.find((one) => one.id === id);
  return (
    <Page
      title={consumer?.name ?? id}
      lead={consumer && describeKind(consumer)}
      back={{ to: '/consumers', label: 'Consumers' }}
      actions={consumer && <PauseOrResume consumer={consumer} />}
    >
      <Loaded read={read}>
        {() =>
          consumer ? (
            <>
              {consumer.failure && <Failure consumer={consumer} failure={consumer.failure} />}
              <div className="halves">
                <Card title="Standing" padded>
                  <Standing consumer={consumer} />
                </Card>
                <Card title="Recent lag" padded>
                  <Chart label="Lag" unit="behind" points={lagOf(id)} formatAt={formatClock} />
                </Card>
              </div>
              {consumer.kind.endsWith('projector') && consumer.status !== 'detached' && (
                <Rebuild name={consumer.name} />
              )}
              {['handler', 'saga'].includes(consumer.kind) && <ParkedEvents consumer={consumer} />}
            </>
          ) : (
            <Empty title="There is no such consumer">It may have been removed.</Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

function Standing({ consumer }: { consumer: Consumer }): ReactElement {
  return (
    <Facts
      values={{
        Status: <ConsumerStatus consumer={consumer} />,
        Id: <code>{consumer.id}</code>,
        Position: formatNumber(consumer.position),
        Lag: countOf(consumer.lag, 'event'),
        Skipped: consumer.skipped.join(', ') || 'None',
      }}
    />
  );
}

function PauseOrResume({ consumer }: { consumer: Consumer }): ReactElement | null {
  const { id, name, kind, status } = consumer;
  if (['failed', 'finished', 'retired', 'detached'].includes(status)) return null;
  if (status === 'paused') {
    return (
      <Action
        primary
        label={
          <>
            <Play /> Resume
          </>
        }
        run={() => post(path`/admin/consumers/${id}/resume`)}
        done={`${name} goes on.`}
      />
    );
  }
  const ask = { title: `Pause ${name}?`, confirm: 'Pause' };
  return (
    <Action
      label={
        <>
          <Pause /> Pause
        </>
      }
      run={() => post(path`/admin/consumers/${id}/pause`)}
      done={`${name} is paused.`}
      ask={kind === 'inline-projector' ? ask : undefined}
    >
      <p>Until it is resumed, its read model does not show new writes.</p>
    </Action>
  );
}
