import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { PoolClient } from 'pg';
import { DataSource, type EntityManager, type ObjectLiteral, type Repository } from 'typeorm';
import { ResolvedOptions } from '../kernel/options.js';
import {
  bindTable,
  buildMetadata,
  type EntityDefinition,
  viewOf,
} from './internals/entity-view.js';
import { survivePoolErrors } from './pool-errors.js';
import { Transaction } from './transaction.js';
import { ConnectionLost } from './sql-errors.js';
import { withTimeLimit } from './time-limit.js';
import { activeScope, joinedRunner, routeToTransactions } from './transaction-scope.js';

/** That of node-postgres. */
const DEFAULT_POOL_SIZE = 10;
const MAX_TIMER_MS = 2 ** 31 - 1;

export function quote(identifier: string): string {
  return `"${identifier.replaceAll('"', '""')}"`;
}

/** The application's DataSource, as one store in one schema uses it. */
@Injectable()
export class Database {
  /** The schema's name, quoted for SQL. */
  readonly schema: string;
  readonly poolSize: number;
  private view: DataSource;

  constructor(
    readonly dataSource: DataSource,
    readonly options: ResolvedOptions,
  ) {
    if (dataSource.options.type !== 'postgres') {
      throw new Error(`Rollbook needs a "postgres" DataSource, not "${dataSource.options.type}".`);
    }
    const extra = dataSource.options.extra as { max?: number } | undefined;
    this.schema = quote(options.schema);
    this.poolSize = extra?.max ?? dataSource.options.poolSize ?? DEFAULT_POOL_SIZE;
    this.view = dataSource;
    routeToTransactions(dataSource);
    survivePoolErrors(dataSource);
  }

  /** Binds entities of the toolkit to this store's schema, for `repository`. */
  async addEntities(entities: readonly EntityDefinition[]): Promise<void> {
    const metadatas = await buildMetadata(this.dataSource, entities);
    for (const metadata of metadatas) {
      bindTable(metadata, this.options.schema, metadata.givenTableName ?? metadata.tableName);
    }
    this.view = viewOf(this.view, metadatas);
  }

  /** A repository for one of the toolkit's tables: in `tx`, else wherever its caller runs. */
  repository<Row extends ObjectLiteral>(
    entity: EntityDefinition<Row>,
    tx?: Transaction,
  ): Repository<Row> {
    return (tx ? this.managerOn(tx) : this.view.manager).getRepository<Row>(entity);
  }

  /** An EntityManager in `tx`, for the toolkit's own use. */
  managerOn(tx: Transaction): EntityManager {
    const fail = (error: unknown): never => {
      throw error;
    };
    return joinedRunner({ tx, beforeStatement: () => undefined, fail }, this.view).manager;
  }

  /** The key of an advisory lock that belongs to this schema, as a signed 64-bit literal. */
  lockKey(purpose: string): string {
    const digest = createHash('sha256').update(`rollbook/${this.options.schema}/${purpose}`);
    return digest.digest().readBigInt64BE().toString();
  }

  /** Takes a connection from the pool. The caller begins, and must commit or close. */
  async open(): Promise<Transaction> {
    const runner = this.dataSource.driver.createQueryRunner('master');
    const connecting = runner.connect() as Promise<PoolClient>;
    const client = await withTimeLimit(connecting, this.options.writer.waitLimitMs, () => {
      connecting.then(() => runner.release()).catch(() => undefined);
      return new ConnectionLost('No database connection became free in time.');
    });
    return new Transaction(runner, client, this.options.preparedStatements);
  }

  /**
   * Runs `work` in the transaction that the caller is in, or else in one of its own.
   * @param start SQL that begins a transaction of its own.
   */
  async transaction<T>(work: (tx: Transaction) => Promise<T>, start?: string): Promise<T> {
    const scope = activeScope(this.dataSource);
    if (scope) return work(scope.transaction.tx);
    const tx = await this.open();
    try {
      void tx.begin(start);
      const result = await work(tx);
      await tx.commit();
      return result;
    } finally {
      await tx.close();
    }
  }

  /**
   * A `transaction` that others wait for. The server ends it if this process freezes, and this
   * process does if the server falls silent.
   */
  async briefly<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    if (activeScope(this.dataSource)) return this.transaction(work);
    const { holdLimitMs, waitLimitMs } = this.options.writer;
    let timer: NodeJS.Timeout | undefined;
    try {
      return await this.transaction((tx) => {
        const giveUp = (): void =>
          tx.abandon(new ConnectionLost('The database did not answer in time.'));
        timer = setTimeout(giveUp, Math.min(holdLimitMs + waitLimitMs, MAX_TIMER_MS));
        return work(tx);
      }, this.idleLimit);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Runs one prepared statement of the store, of any duration. */
  query<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    return this.transaction((tx) => tx.query<Row>(text, values), this.idleLimit);
  }

  /** Starts a transaction that the server ends if this process freezes in it. */
  get idleLimit(): string {
    return `SET LOCAL idle_in_transaction_session_timeout = ${this.options.writer.holdLimitMs}`;
  }
}
