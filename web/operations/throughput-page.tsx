import type { ReactElement } from 'react';
import { useFilters } from '../kit/api/address-state.js';
import { withQuery } from '../kit/api/addresses.js';
import { useRead } from '../kit/api/reads.js';
import { Choice } from '../kit/controls/field.js';
import { Chart } from '../kit/display/chart.js';
import { formatClock } from '../kit/display/format.js';
import { Empty, Loaded } from '../kit/display/states.js';
import { Stats } from '../kit/display/values.js';
import { Card, Page } from '../kit/layout/page.js';

interface Step {
  readonly at: string;
  readonly events: number;
  readonly writes: number;
  readonly batches: number;
  readonly meanBatchSize: number | null;
  readonly meanLockWaitMs: number | null;
}

interface Throughput {
  readonly stepSeconds: number;
  readonly points: Step[];
}

const PERIODS = [
  ['1', 'Last minute'],
  ['5', 'Last 5 minutes'],
  ['15', 'Last 15 minutes'],
] as const;

export function ThroughputPage(): ReactElement {
  const [filters, change] = useFilters();
  const minutes = filters.get('minutes') ?? '5';
  const address = withQuery('/admin/throughput', { minutes });
  const read = useRead<Throughput>(address, { every: 2500, steady: true });
  const period = (
    <Choice
      label="Period"
      options={PERIODS}
      value={minutes}
      onChange={(event) => change({ minutes: event.target.value })}
    />
  );
  return (
    <Page
      title="Throughput"
      lead="Events count every instance. Batches are those of the instance that answers."
      actions={period}
    >
      <Loaded read={read}>{(throughput) => <Charts {...throughput} />}</Loaded>
    </Page>
  );
}

function Charts({ stepSeconds, points }: Throughput): ReactElement {
  // The last step is still running, and would always look like a fall.
  const steps = points.slice(0, -1);
  const total = (field: 'events' | 'writes' | 'batches'): number =>
    steps.reduce((sum, step) => sum + step[field], 0);
  if (total('events') === 0) {
    return (
      <Card>
        <Empty title="Nothing was written in this period">
          The charts appear with the next event.
        </Empty>
      </Card>
    );
  }
  const chart = (label: string, unit: string, of: (step: Step) => number | null): ReactElement => (
    <Card title={label} padded>
      <Chart
        label={label}
        unit={unit}
        formatAt={formatClock}
        points={steps.map((step) => ({ at: Date.parse(step.at), value: of(step) ?? 0 }))}
      />
    </Card>
  );
  return (
    <>
      <Stats
        values={{
          Events: total('events'),
          'Peak a second': Math.max(...steps.map(({ events }) => events)) / stepSeconds,
          Batches: total('batches'),
          'Mean batch size': total('writes') / (total('batches') || 1),
        }}
      />
      {chart('Events', 'a second', ({ events }) => events / stepSeconds)}
      <div className="halves">
        {chart('Batch size', 'writes a batch', (step) => step.meanBatchSize)}
        {chart('Wait for the lock', 'ms a batch', (step) => step.meanLockWaitMs)}
      </div>
    </>
  );
}
