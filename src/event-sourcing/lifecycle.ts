import {
  type BeforeApplicationShutdown,
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnApplicationShutdown,
  type OnModuleInit,
} from '@nestjs/common';
import { TenancyCheck } from './tenancy/tenancy-check.js';
import { Enrichers } from './bus/enrichers.js';
import { Checkpoint, ParkedEventRow } from './consumers/checkpoints/checkpoint.js';
import { ConsumerCatalog } from './consumers/consumer-catalog.js';
import { ConsumerLoop } from './consumers/consumer-loop.js';
import { ConsumerRegistration } from './consumers/consumer-registration.js';
import { InlineCatchUp } from './consumers/inline/inline-catch-up.js';
import { InlineCode } from './consumers/inline/inline-code.js';
import { TableInspector } from './consumers/projectors/table-inspector.js';
import { Providers } from './kernel/discovery.js';
import { Shutdown } from './kernel/shutdown.js';
import { startMode } from './kernel/start-mode.js';
import { Database } from './database/database.js';
import { Erasures } from './privacy/erasures.js';
import { StartUpChecks } from './start-up-checks.js';
import { KeyWrapping } from './store/keys/key-wrapping.js';
import { SubjectKeyRow } from './store/keys/subject-key.entity.js';
import { InboxEntry } from './transports/relay/inbox-entry.js';
import { relaysIn } from './transports/relay/relay.decorator.js';
import { Dispatcher } from './scheduling/dispatcher.js';
import { DurableSagas } from './scheduling/durable-sagas.js';
import { StoredCommandRow } from './scheduling/stored-command.js';
import { ReplayRow } from './operations/replays/replay.js';
import { LogWatcher } from './store/reads/log-watcher.js';
import { STORE_ENTITIES } from './store/schema/store-entities.js';
import { StoreSchema } from './store/schema/store-schema.js';
import { WriteQueue } from './store/writer/write-queue.js';

/** Starts and stops the toolkit's parts in the order that they need. */
@Injectable()
export class Lifecycle
  implements OnModuleInit, OnApplicationBootstrap, BeforeApplicationShutdown, OnApplicationShutdown
{
  constructor(
    private readonly checks: StartUpChecks,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly schema: StoreSchema,
    private readonly catalog: ConsumerCatalog,
    private readonly registration: ConsumerRegistration,
    private readonly tables: TableInspector,
    private readonly inline: InlineCode,
    private readonly catchUp: InlineCatchUp,
    private readonly loop: ConsumerLoop,
    private readonly enrichers: Enrichers,
    private readonly sagas: DurableSagas,
    private readonly dispatcher: Dispatcher,
    private readonly erasures: Erasures,
    private readonly tenancy: TenancyCheck,
    private readonly wrapping: KeyWrapping,
    private readonly queue: WriteQueue,
    private readonly watcher: LogWatcher,
    private readonly shutdown: Shutdown,
  ) {}

  async onModuleInit(): Promise<void> {
    this.checks.checkDeclarations();
    await this.database.addEntities([
      ...STORE_ENTITIES,
      Checkpoint,
      ParkedEventRow,
      StoredCommandRow,
      SubjectKeyRow,
      InboxEntry,
      ReplayRow,
    ]);
    await this.catalog.discover();
    for (const relay of relaysIn(this.providers)) this.catalog.addDurable(relay);
    this.sagas.register();
    this.checks.checkDurables(this.catalog.durables);
    this.enrichers.register();
    this.inline.register();
    this.erasures.register();
    if (startMode() === 'dormant') return;
    await this.schema.checkEncoding();
    if (this.database.options.migrate) await this.schema.migrate();
    else if ((await this.schema.status()).some(({ applied }) => !applied)) {
      // It must still start, or nothing could run the migrations.
      new Logger('EventSourcing').warn(
        'The event store has pending migrations: run "schema migrate".',
      );
      return;
    }
    await this.schema.claim();
    await this.tenancy.check();
    await this.wrapping.reconcile();
    await this.registration.register(this.catalog.all);
    if (await this.tables.check(this.catalog.projections)) await this.catchUp.levelNearOnes();
  }

  onApplicationBootstrap(): void {
    if (startMode()) return;
    if (this.database.options.runConsumers) this.loop.start();
    else this.loop.keepInlineProjectorsLevel();
  }

  /** Consumers stop first, while the requests that are still being served can write. */
  async beforeApplicationShutdown(): Promise<void> {
    this.shutdown.begin();
    await Promise.all([this.loop.stop(), this.dispatcher.stop(), this.watcher.stopListening()]);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.queue.close();
    await this.watcher.close();
  }
}
