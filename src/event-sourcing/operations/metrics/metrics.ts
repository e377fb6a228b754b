import { Injectable } from '@nestjs/common';
import { Counter, exponentialBuckets, Gauge, Histogram, Registry } from 'prom-client';
import { Consumers } from '../../consumers/consumers.js';
import { EventReader } from '../../store/reads/event-reader.js';
import { WriterExtensions } from '../../store/writer/writer-extensions.js';

export const SECONDS_BUCKETS = [
  0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10,
];

/** The toolkit's Prometheus metrics. Register your own in `registry` to have them served too. */
@Injectable()
export class Metrics {
  readonly registry = new Registry();
  private readonly up = this.gauge('database_up', 'Whether this scrape could read the store.');
  private readonly head = this.gauge('log_position', 'The position of the last event.');
  private readonly lag = this.gauge('consumer_lag', 'Positions behind the head.', 'consumer');
  private readonly parked = this.gauge('consumer_parked_events', 'Parked events.', 'consumer');
  private readonly failing = this.gauge(
    'consumer_failing_events',
    'Events whose last attempt failed, parked ones too.',
    'consumer',
  );
  private readonly status = this.gauge(
    'consumer_status',
    '1 for the status that a consumer has.',
    'consumer',
    'status',
  );

  /** @internal */
  constructor(
    private readonly consumers: Consumers,
    private readonly reader: EventReader,
    extensions: WriterExtensions,
  ) {
    const registers = [this.registry];
    const appended = new Counter({
      name: 'rollbook_events_appended_total',
      help: 'Events that this instance has committed.',
      registers,
    });
    const batchSize = new Histogram({
      name: 'rollbook_writer_batch_size',
      help: 'Writes in one transaction.',
      buckets: exponentialBuckets(1, 2, 11),
      registers,
    });
    const lockWait = new Histogram({
      name: 'rollbook_writer_lock_wait_seconds',
      help: 'How long a transaction waited for a connection and the writer lock.',
      buckets: SECONDS_BUCKETS,
      registers,
    });
    extensions.afterCommit.push(({ events, writes, lockWaitMs }) => {
      appended.inc(events.length);
      batchSize.observe(writes);
      lockWait.observe(lockWaitMs / 1000);
    });
  }

  /** All metrics in Prometheus' text format. Those of the process outlive an outage of the database. */
  async text(): Promise<string> {
    const store = await Promise.all([this.reader.head(), this.consumers.list()]).catch(() => null);
    for (const gauge of [this.lag, this.parked, this.failing, this.status]) gauge.reset();
    this.up.set(store ? 1 : 0);
    if (store) this.head.set(store[0]);
    for (const { id: consumer, lag, parked, failing, status } of store?.[1] ?? []) {
      this.lag.set({ consumer }, lag);
      this.parked.set({ consumer }, parked);
      this.failing.set({ consumer }, failing);
      this.status.set({ consumer, status }, 1);
    }
    return this.registry.metrics();
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `rollbook_${name}`, help, labelNames, registers: [this.registry] });
  }
}
