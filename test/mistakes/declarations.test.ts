// Each declaration here is slightly wrong. `as never` stands for a caller that has no types.
import { Injectable, Module } from '@nestjs/common';
import { CommandHandler, EventsHandler, QueryHandler, Saga } from '@nestjs/cqrs';
import { NEVER } from 'rxjs';
import {
  Aggregate,
  AggregateOf,
  BusGuard,
  BusMiddleware,
  DomainCommand,
  DomainEvent,
  DomainQuery,
  Durable,
  EventEnricher,
  EventSourcingModule,
  fold,
  HandlesCommand,
  Inline,
  On,
  Relay,
  Snapshot,
  StorePlugin,
  Transactional,
  ValueObject,
  valueType,
} from '../../src/event-sourcing/index.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { startToolkit } from '../support/toolkit.js';
import { useWarnings } from '../support/warnings.js';

@DomainEvent('parcel.sent', { tags: { parcel: 'parcelId' } })
class ParcelSent {
  parcelId = 'p';
}
@DomainEvent('parcel.lost', { tag: { parcel: 'parcelId' } } as never)
class ParcelLost {}
@DomainEvent('parcel.weighed', { upcasters: { 1: (data) => data }, formerNames: 'xy' as never })
class ParcelWeighed {}
@DomainEvent('parcel.found')
@DomainEvent('parcel.seen')
class ParcelFound {}

@DomainCommand('send', { queued: true } as never)
class Send {}
@DomainCommand('recall')
class Recall {}
@Transactional()
@DomainQuery('track')
class Track {}

fold({ tags: ['parcel'], initial: 0 }).on([ParcelSent, ParcelLost], (count) => count + 1);
fold({ tag: 'parcel', initial: 0 } as never);
fold({ initial: null as unknown }).on(ParcelWeighed, async () => 1);

@Snapshot('parcel', { evry: 5 } as never)
@AggregateOf({ tag: 'parcel' })
export class Parcel extends Aggregate {
  @On(ParcelFound) found() {}
  @On(ParcelSent) static sent() {}
}

@ValueObject({ formerName: 'mass' } as never)
export class Weight extends valueType('weight', Number, (async () => true) as never) {}

@Transactional()
@CommandHandler(Send)
class Sender {
  async execute() {}
}
@Injectable()
class Desk {
  @HandlesCommand(Send) send() {}
  @HandlesCommand(Track) track() {}
  @On(ParcelSent) count() {}
}
@QueryHandler(Track)
class Tracker {
  async execute() {}
}
@Inline({ order: 'first' as never })
@EventsHandler(ParcelSent)
class Labeller {
  handle() {}
}
@Durable('texts', { start: 'begining' as never, timeoutMs: 0, parkBy: 'parcelId' })
@EventsHandler(ParcelSent)
class Texter {
  handle() {}
}
@EventsHandler(Recall)
class Confused {
  execute() {}
}
@EventsHandler()
class Idle {
  handle() {}
}
@Injectable()
class Chaser {
  @Saga() @Durable('chase', { event: ParcelLost } as never) chase = () => NEVER;
}
@BusGuard({ bus: 'commands' as never, match: [undefined as never] })
class Doorman {
  check() {}
  checkResult() {}
}
@BusMiddleware({ bus: 'query', match: [], when: (async () => false) as never })
class Timer {
  handle(_message: object, next: () => Promise<unknown>) {
    return next();
  }
}
@EventEnricher({ tags: ['depot:north'] })
class Depot {
  enrich() {
    return undefined;
  }
}
@StorePlugin()
class Audit {
  aftercommit() {}
}
@Relay('out', { events: [ParcelSent], source: '/post', personal: 'false' as never })
class Out {
  async produce() {}
}
@Module({ providers: [Labeller] })
class Labels {}

const providers = [
  Sender,
  Desk,
  Tracker,
  Labeller,
  Texter,
  Confused,
  Idle,
  Chaser,
  Doorman,
  Timer,
  Depot,
  Out,
];
const options = {
  runConsumers: false,
  notifcations: false,
  migrate: 'false' as never,
  writer: { maxBatch: 5 },
  privacy: { masterkey: 'a secret that is ignored' } as never,
};

const MISTAKES = [
  'EventSourcingModule has no option "notifcations". Its options are: schema,',
  `"migrate" of EventSourcingModule must be true or false, not 'false'`,
  '"writer" of EventSourcingModule has no option "maxBatch"',
  '"timeoutMs" of "commands" of EventSourcingModule must be from 1 to 2147483647 milliseconds',
  '"privacy" of EventSourcingModule has no option "masterkey"',
  `@DomainEvent('parcel.lost') has no option "tag"`,
  'is at version 1, so its upcaster "1" never runs',
  `"formerNames" of @DomainEvent('parcel.weighed') must be a list of names`,
  'ParcelFound has @DomainEvent twice',
  `@DomainCommand('send') has no option "queued"`,
  '@Transactional has no effect on the query Track',
  'A fold with the tag "parcel" follows ParcelLost, which never has that tag',
  'fold() has no option "tag"',
  'reducer for ParcelWeighed is async',
  `@Snapshot('parcel') has no option "evry"`,
  'The aggregate Parcel with the tag "parcel" follows ParcelFound',
  '@On has no effect on Parcel.sent',
  '@ValueObject on Weight has no option "formerName"',
  'The check of the value "weight" must be a function that is not async',
  '@Transactional has no effect on the provider Sender',
  'The command Send has 2 handlers, of which only one runs: Sender and Desk.send',
  'Desk.track handles Track as a command, but it is declared as a query',
  'The @On methods of Desk never run',
  '"order" of @Inline on Labeller must be a number',
  'Labeller is a provider of two modules',
  `"start" of @Durable('texts') must be one of 'now', 'beginning', not 'begining'`,
  `"timeoutMs" of @Durable('texts') must be from 1`,
  'Confused has @EventsHandler(Recall), but that is a command',
  'Confused is an @EventsHandler, so it needs a method handle(event)',
  'Idle has @EventsHandler() with no event',
  `@Durable('chase') has no option "event"`,
  `"bus" of @BusGuard on Doorman must be one of 'command', 'query'`,
  'not [ undefined ]. Check for an import cycle',
  'Doorman.checkResult never runs',
  '"match" of @BusMiddleware on Timer must be a list of classes and patterns that is not empty',
  '"when" of @BusMiddleware on Timer must be a function that is not async',
  '"tags" of @EventEnricher on Depot must be a list of tag names with no value',
  `"personal" of @Relay('out') must be true or false`,
];

const warnings = useWarnings();
let database: TestDatabase;
let refusal: string;
let tablesAfterRefusal: unknown;

beforeAll(async () => {
  database = await createTestDatabase();
  const start = (more: object, extra: (new () => object)[] = []) =>
    startToolkit(database.dataSourceOptions, {
      providers: [...providers, ...extra],
      imports: [Labels],
      options: { ...options, commands: { timeoutMs: 2 ** 31 }, ...more },
    });
  refusal = await start({ strict: true, schema: 'refused' }).then(
    () => 'started',
    (error) => error.message,
  );
  const lenient = await start({}, [Audit]);
  tablesAfterRefusal = await lenient.dataSource.query(
    "SELECT FROM pg_namespace WHERE nspname = 'refused'",
  );
  await lenient.stop();
});
afterAll(() => database.drop());

it.each(MISTAKES)('warns once, and refuses under strict: %s', (mistake) => {
  expect(warnings.filter((warning) => warning.includes(mistake))).toHaveLength(1);
  expect(refusal).toContain(mistake);
});

it('warns of a plugin with no hook, and of parking by a tag that no event has', () => {
  expect(warnings).toContainEqual(expect.stringContaining('The plugin Audit has no hook'));
  expect(warnings).toContainEqual(expect.stringContaining('"texts" parks by the tag "parcelId"'));
});

it('refuses before it touches the database, and quotes no secret', () => {
  expect(tablesAfterRefusal).toEqual([]);
  expect(refusal).not.toContain('a secret');
});

it('names a second forRoot', async () => {
  const imports = [EventSourcingModule.forRoot()];
  await expect(startToolkit(database.dataSourceOptions, { imports })).rejects.toThrow(
    'EventSourcingModule.forRoot or forRootAsync is imported more than once',
  );
});

it.each<[string, () => unknown]>([
  ['Write @Inline(…)', () => Inline(Idle as never)],
  ['Write @Durable(…)', () => Durable(Idle as never)],
  ['Write @DomainEvent(…)', () => DomainEvent(Idle as never)],
  ['@Durable needs the name of its checkpoint', () => Durable({ start: 'now' } as never)],
  ['@DomainCommand needs a name', () => DomainCommand(undefined as never)],
  ['The event name "undefined"', () => DomainEvent(undefined as never)],
  ["such as { order: 'orderId' }", () => DomainEvent('listed', { tags: ['id'] as never })],
  ["@AggregateOf needs { tag: 'name' }", () => AggregateOf('parcel' as never)],
  ['are a list of names', () => fold({ tags: 'parcel' as never, initial: 0 })],
  ['write .on([A, B], reducer)', () => fold({ initial: 0 }).on(ParcelSent, ParcelLost as never)],
  ['needs a useFactory', () => EventSourcingModule.forRootAsync({ schema: 'post' } as never)],
  ['import cycle', () => HandlesCommand(undefined as never)(Desk.prototype, 'send', {})],
])('throws at once for what cannot work: %s', (message, declare) => {
  expect(declare).toThrow(message);
});
