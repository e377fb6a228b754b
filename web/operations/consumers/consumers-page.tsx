import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { Sparkline } from '../../kit/display/chart.js';
import { formatNumber } from '../../kit/display/format.js';
import { Empty } from '../../kit/display/states.js';
import { type Column, PagedTable } from '../../kit/display/table.js';
import { Stats } from '../../kit/display/values.js';
import { Card, Page } from '../../kit/layout/page.js';
import {
  type Consumer,
  ConsumerStatus,
  describeKind,
  isInTrouble,
  useConsumers,
} from './consumer.js';
import { Trouble } from './trouble.js';

export function ConsumersPage(): ReactElement {
  const [read, lagOf] = useConsumers();
  const all = read.data?.items;
  const columns: Column<Consumer>[] = [
    {
      title: 'Consumer',
      kind: 'main',
      cell: (consumer) => (
        <>
          <Link to={path`/consumers/${consumer.id}`}>{consumer.name}</Link>
          <small>{describeKind(consumer)}</small>
        </>
      ),
    },
    { title: 'Status', cell: (consumer) => <ConsumerStatus consumer={consumer} /> },
    { title: 'Position', kind: 'number', cell: ({ position }) => formatNumber(position) },
    { title: 'Parked', kind: 'number', cell: ({ parked }) => formatNumber(parked) },
    { title: 'Lag', kind: 'number', cell: ({ lag }) => formatNumber(lag) },
    {
      title: 'Recent lag',
      cell: ({ id, name }) => <Sparkline label={`Recent lag of ${name}`} points={lagOf(id)} />,
    },
  ];
  return (
    <Page title="Consumers" lead="Projectors, handlers and sagas that follow the log.">
      {all && <Totals all={all} />}
      {all && <Trouble consumers={all.filter(isInTrouble)} />}
      <Card>
        <PagedTable
          label="Consumers"
          read={read}
          columns={columns}
          keyOf={({ id }) => id}
          empty={<Empty title="No consumers">Declare a projector or a durable handler.</Empty>}
        />
      </Card>
    </Page>
  );
}

function Totals({ all }: { all: Consumer[] }): ReactElement {
  const attached = all.filter(({ status }) => status !== 'detached');
  return (
    <Stats
      values={{
        Active: attached.filter((one) => one.status === 'active' && !isInTrouble(one)).length,
        Failing: attached.filter(isInTrouble).length,
        'Parked events': attached.reduce((sum, { parked }) => sum + parked, 0),
        'Largest lag': Math.max(0, ...attached.map(({ lag }) => lag)),
      }}
    />
  );
}
