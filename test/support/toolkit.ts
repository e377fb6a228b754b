import type { ModuleMetadata, Provider, Type } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { Test } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource } from 'typeorm';
import {
  EventRepository,
  EventSourcingModule,
  type EventSourcingOptions,
  EventStore,
} from '../../src/event-sourcing/index.js';
import type { PostgresOptions } from './database.js';

export interface ToolkitSetup {
  providers?: Provider[];
  imports?: ModuleMetadata['imports'];
  entities?: Type[];
  options?: EventSourcingOptions;
}

export type Toolkit = Awaited<ReturnType<typeof startToolkit>>;

/** One instance of an application made of the toolkit and the given providers alone. */
export async function startToolkit(
  dataSourceOptions: PostgresOptions,
  { providers = [], imports = [], entities = [], options }: ToolkitSetup = {},
) {
  const app = await Test.createTestingModule({
    imports: [
      TypeOrmModule.forRoot({ ...dataSourceOptions, autoLoadEntities: true, retryAttempts: 0 }),
      TypeOrmModule.forFeature(entities),
      EventSourcingModule.forRoot(options),
      ...imports,
    ],
    providers,
  }).compile();
  app.useLogger(false);
  const dataSource = app.get(DataSource);
  try {
    await app.init();
  } catch (error) {
    await dataSource.destroy();
    throw error;
  }

  let stopped: Promise<void> | undefined;
  return {
    app,
    dataSource,
    store: app.get(EventStore),
    repository: app.get(EventRepository),
    commands: app.get(CommandBus),
    stop: () => (stopped ??= app.close()),
  };
}

export async function collect<T>(items: AsyncIterable<T>) {
  const collected: T[] = [];
  for await (const item of items) collected.push(item);
  return collected;
}

/** `'ok'`, or the code of the error, or the error itself when it has none. */
export function outcomeOf(work: Promise<unknown>) {
  return work.then(
    () => 'ok',
    (error) => error.code ?? error,
  );
}

export const range = (length: number, from = 0) => Array.from({ length }, (_, n) => from + n);

/** A promise that the test resolves. */
export function latch() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}
