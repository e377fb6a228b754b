import { type DynamicModule, Module, type ModuleMetadata, type Provider } from '@nestjs/common';
import { Test, type TestingModule, type TestingModuleBuilder } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource, type DataSourceOptions } from 'typeorm';
import type { Clock } from '../../kernel/clock.js';
import { IdSource } from '../../kernel/id-source.js';
import { quote } from '../../database/database.js';
import { EventSourcingModule } from '../../event-sourcing.module.js';
import { providersUnder } from '../../operations/cli/find-commands.js';
import { type EventSourcingOptions, ResolvedOptions } from '../../kernel/options.js';
import { createTestDatabase } from './test-database.js';

type PostgresOptions = Extract<DataSourceOptions, { type: 'postgres' }>;

/** Options of `Scenario.start`. */
export interface ScenarioOptions {
  /** The modules under test. The scenario adds TypeORM's and the toolkit's root modules itself. */
  readonly imports?: ModuleMetadata['imports'];
  /** Handlers, projectors and sagas under test, and whatever the modules expect to be global. */
  readonly providers?: Provider[];
  /** Replaces providers or guards, as in `(builder) => builder.overrideProvider(…).useValue(…)`. */
  readonly override?: (builder: TestingModuleBuilder) => TestingModuleBuilder;
  /** `asserted` runs projectors only in plays with `thenRows` or `thenAssert`. Default: `on`. */
  readonly projection?: 'on' | 'off' | 'asserted';
  /** The time at which each play starts. Default: 2030-01-01T00:00:00Z. */
  readonly now?: Date | string;
  /** Switches `tenancy` on, and runs plays for this tenant. `as({ tenant })` names another. */
  readonly tenant?: string;
  /** A PostgreSQL server on which to create, and later drop, a database. Default: PGlite in memory. */
  readonly serverUrl?: string;
  /** For tables of the application's own. Migrations are run. */
  readonly dataSource?: Pick<
    PostgresOptions,
    'entities' | 'migrations' | 'migrationsTableName' | 'namingStrategy' | 'schema' | 'synchronize'
  >;
  readonly eventSourcing?: Omit<EventSourcingOptions, 'clock' | 'ids' | 'migrate' | 'runConsumers'>;
}

export interface Sources {
  readonly clock: Clock;
  readonly eventIds: IdSource;
  readonly applicationIds: IdSource;
}

export interface Application {
  readonly module: TestingModule;
  stop(): Promise<void>;
}

@Module({})
class UnderTest {}

export async function startApplication(
  options: ScenarioOptions,
  sources: Sources,
): Promise<Application> {
  const { imports = [], providers = [], override = (builder) => builder } = options;
  const underTest = { module: UnderTest, global: true, imports, providers, exports: providers };
  await refuseOwnRoots(underTest);
  const database = await createTestDatabase(options.serverUrl);
  let dataSource: DataSource | undefined;
  const release = async (): Promise<void> => {
    if (dataSource?.isInitialized) await dataSource.destroy();
    await database.drop();
  };
  try {
    const builder = Test.createTestingModule({
      imports: [
        TypeOrmModule.forRootAsync({
          useFactory: () => ({
            ...options.dataSource,
            ...database.connection,
            type: 'postgres',
            autoLoadEntities: true,
            installExtensions: false,
            retryAttempts: 0,
          }),
          dataSourceFactory: (given) => {
            dataSource = new DataSource({ ...(given as PostgresOptions), synchronize: false });
            return prepare(dataSource, options.dataSource);
          },
        }),
        EventSourcingModule.forRoot({
          tenancy: options.tenant !== undefined,
          ...options.eventSourcing,
          notifications: false,
          runConsumers: false,
          clock: sources.clock,
          ids: sources.eventIds,
        }),
        underTest,
      ],
    });
    builder.overrideProvider(IdSource).useValue(sources.applicationIds);
    const module = await override(builder).compile();
    // What goes wrong is reported by the play that it fails.
    module.useLogger(false);
    await module.init();
    return { module, stop: () => module.close().finally(release) };
  } catch (error) {
    await release();
    throw error;
  }
}

async function prepare(
  dataSource: DataSource,
  { schema, synchronize }: ScenarioOptions['dataSource'] = {},
): Promise<DataSource> {
  await dataSource.initialize();
  if (schema) await dataSource.query(`CREATE SCHEMA IF NOT EXISTS ${quote(schema)}`);
  if (dataSource.migrations.length > 0) await dataSource.runMigrations();
  if (synchronize) await dataSource.synchronize();
  return dataSource;
}

/** Checked before anything connects: such a module would bring the application's real database. */
async function refuseOwnRoots(module: DynamicModule): Promise<void> {
  const tokens = (await providersUnder(module, new Set())).map((provider) =>
    typeof provider === 'function' ? provider : provider.provide,
  );
  if (tokens.includes(DataSource) || tokens.includes(ResolvedOptions)) {
    throw new Error(
      'A scenario brings its own database, but its imports include TypeOrmModule.forRoot or EventSourcingModule.forRoot. ' +
        'Import the feature modules, not the root module.',
    );
  }
}
