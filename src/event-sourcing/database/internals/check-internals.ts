import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { Body, Module, Query } from '@nestjs/common';
import {
  CommandBus,
  CommandHandler,
  EventBus,
  EventsHandler,
  QueryHandler,
  Saga,
} from '@nestjs/cqrs';
import pg from 'pg';
import { type DataSource, SelectQueryBuilder } from 'typeorm';
import { ConnectionMetadataBuilder } from 'typeorm/connection/ConnectionMetadataBuilder.js';
import {
  eventsHandledBy,
  messageHandledBy,
  moduleMetadataOf,
  routeTakes,
  sagaPropertiesOf,
} from './nest-metadata.js';

/** For each package, the private parts that this folder uses, and whether each is as expected. */
type Checks = Record<string, Record<string, () => unknown>>;

function at(root: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], root);
}

function methods(root: unknown, ...paths: string[]): Checks[string] {
  return Object.fromEntries(
    paths.map((path) => [path, () => typeof at(root, path) === 'function']),
  );
}

function checksOf(dataSource: DataSource): Checks {
  class Message {}
  @Module({ providers: [Message] })
  @CommandHandler(Message)
  @QueryHandler(Message)
  @EventsHandler(Message)
  class Sample {
    @Saga() saga: unknown;
    route(@Body() _body: unknown, @Query() _query: unknown): void {}
  }
  const connectionMethods = ['parse', 'bind', 'describe', 'execute', 'close', 'sync'];
  const queryMethods = ['submit', 'handleRowDescription', 'handleDataRow', 'handleCommandComplete'];
  return {
    pg: {
      ...methods(
        pg,
        'utils.prepareValue',
        'Result.prototype.addFields',
        'Result.prototype.parseRow',
        ...connectionMethods.map((name) => `Connection.prototype.${name}`),
        ...queryMethods.map((name) => `Query.prototype.${name}`),
        'Pool.prototype._remove',
      ),
      'Pool._clients and Pool._idle': () =>
        ['_clients', '_idle'].every((list) => Array.isArray(at(new pg.Pool(), list))),
      'Client._queryable': () => at(new pg.Client(), '_queryable') === true,
    },
    typeorm: {
      ...methods(
        { ConnectionMetadataBuilder, SelectQueryBuilder, dataSource },
        'ConnectionMetadataBuilder.prototype.buildEntityMetadatas',
        'SelectQueryBuilder.prototype.getTableName',
        'dataSource.entityMetadatasMap.get',
        'dataSource.driver.master.on',
      ),
      'QueryRunner.transactionDepth': () =>
        at(dataSource.driver.createQueryRunner('master'), 'transactionDepth') === 0,
    },
    '@nestjs/cqrs': {
      ...methods(
        { CommandBus, EventBus },
        'CommandBus.prototype.register',
        'EventBus.prototype.bind',
        'EventBus.prototype.registerHandler',
        'EventBus.prototype.registerSaga',
        'EventBus.prototype.registerSagas',
      ),
      'the metadata of @CommandHandler': () => messageHandledBy(Sample, 'command') === Message,
      'the metadata of @QueryHandler': () => messageHandledBy(Sample, 'query') === Message,
      'the metadata of @EventsHandler': () => eventsHandledBy(Sample)?.[0] === Message,
      'the metadata of @Saga': () => sagaPropertiesOf(Sample)[0] === 'saga',
    },
    '@nestjs/common': {
      'the metadata of @Body': () => routeTakes(Sample, 'route', 'body'),
      'the metadata of @Query': () => routeTakes(Sample, 'route', 'query'),
      'the metadata of @Module': () => moduleMetadataOf(Sample).providers?.[0] === Message,
    },
  };
}

/** TypeORM does not export its package.json, so it is found beside the package's entry. */
function versionOf(name: string): string {
  const entry = createRequire(import.meta.url).resolve(name);
  const folder = join(sep, name, sep);
  const manifest = join(entry.slice(0, entry.lastIndexOf(folder)), folder, 'package.json');
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
}

/** Refuses to start on a version of pg, TypeORM or Nest that has changed a private part in use. */
export function checkInternals(dataSource: DataSource): void {
  for (const [name, checks] of Object.entries(checksOf(dataSource))) {
    const changed = Object.keys(checks).filter((part) => !checks[part]?.());
    if (changed.length === 0) continue;
    throw new Error(
      `Rollbook cannot work with ${name} ${versionOf(name)}, in which this has changed: ${changed.join(', ')}. ` +
        `Install an earlier version of ${name}, or a later one of Rollbook.`,
    );
  }
}
