// A cell, or the receiver of all cells, in a process of its own on the built toolkit.
import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { CommandHandler } from '@nestjs/cqrs';
import { TypeOrmModule } from '@nestjs/typeorm';
import * as toolkit from '../../dist/event-sourcing/index.js';

const { url, servers, schema, readings = 0, dieAfter } = JSON.parse(process.argv[2]);
const isReceiver = schema === 'billing';
let count = 0;
const mayDie = () => ++count === dieAfter && process.kill(process.pid, 'SIGKILL');

class MeterRead {}
class ReadingBilled {}
class Bill {}
toolkit.DomainEvent('meter.read')(MeterRead);
toolkit.DomainEvent('reading.billed')(ReadingBilled);
toolkit.DomainCommand('bill')(Bill);

class Billing {
  translate({ source, data }) {
    mayDie();
    return Object.assign(new Bill(), { source, number: data.number });
  }

  execute({ source, number }) {
    return store.append(Object.assign(new ReadingBilled(), { source, number }));
  }
}
toolkit.Translates('meter.read')(Billing);
CommandHandler(Bill)(Billing);

const Relay = toolkit.natsRelay('out', {
  events: [MeterRead],
  source: schema,
  subject: `cells.${schema}`,
});
const { produce } = Relay.prototype;
Relay.prototype.produce = function (event) {
  return produce.call(this, event).then(mayDie);
};

const consumers = { leaseMs: 600, pollIntervalMs: 50, retryDelayMs: 20, maxAttempts: 2 };
const inboxes = isReceiver ? [{ stream: 'cells', consumer: 'billing', ackWaitMs: 1_000 }] : [];
const app = await NestFactory.createApplicationContext(
  {
    module: class Cell {},
    imports: [
      TypeOrmModule.forRoot({ type: 'postgres', url }),
      toolkit.EventSourcingModule.forRoot({
        schema,
        consumers,
        tenancy: true,
        runConsumers: false,
      }),
      toolkit.NatsModule.forRoot({ servers, streams: { cells: ['cells.>'] }, inboxes }),
    ],
    providers: [isReceiver ? Billing : Relay],
  },
  { logger: false },
);
app.enableShutdownHooks();
const store = app.get(toolkit.EventStore);

await Promise.all(
  Array.from({ length: readings }, (_, number) =>
    toolkit.runInContext({ tenant: `${schema}-${number % 3}` }, () =>
      store.append(Object.assign(new MeterRead(), { number })),
    ),
  ),
);
app.get(toolkit.Consumers).start();
