import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager, type ObjectLiteral, type Repository } from 'typeorm';
import { HeldTooLong } from '../kernel/failures.js';
import { ResolvedOptions } from '../kernel/options.js';
import { checkInternals } from './internals/check-internals.js';
import {
  bindTable,
  buildMetadata,
  type EntityDefinition,
  keepColumnNames,
  viewOf,
} from './internals/entity-view.js';
import { PoolWatch } from './internals/pool-watch.js';
import { PooledConnection } from './internals/pool.js';
import type { Answer, Statement } from './internals/round-trip.js';
import {
  ConnectionLost,
  isConnectionFailure,
  isSerializationFailure,
  ServerReadOnly,
} from './sql-errors.js';
import {
  lockKeyOf,
  IS_READ_ONLY,
  localSetting,
  type Queryable,
  quote,
  rowsOf,
  statementOf,
  USE_PLANNER,
} from './statements.js';
import { withTimeLimit } from './time-limit.js';
import { activeScope, joinedRunner, routeToTransactions } from './transaction-scope.js';
import { type Beginning, Transaction } from './transaction.js';

export { quote };

/** That of node-postgres. */
const DEFAULT_POOL_SIZE = 10;

const BEFORE_READ = `${USE_PLANNER.store}, ${IS_READ_ONLY} AS "readOnly"`;

interface Limits extends Pick<Beginning, 'expressions' | 'within'> {
  readonly limitMs?: number;
  /** Never joins the transaction that the caller is in. */
  readonly separate?: boolean;
}

/** The application's DataSource, as one store in one schema uses it. */
@Injectable()
export class Database implements Queryable {
  /** The schema's name, quoted for SQL. */
  readonly schema: string;
  readonly poolSize: number;
  readonly pool: PoolWatch | undefined;
  /** An expression that has the server end a transaction if this process freezes in it. */
  readonly idleLimit: string;
  /** For work that may wait for a transaction that is itself limited. */
  private readonly defaultLimitMs: number;
  private view: DataSource;

  constructor(
    readonly dataSource: DataSource,
    readonly options: ResolvedOptions,
  ) {
    if (dataSource.options.type !== 'postgres') {
      throw new Error(`Rollbook needs a "postgres" DataSource, not "${dataSource.options.type}".`);
    }
    checkInternals(dataSource);
    const extra = dataSource.options.extra as { max?: number } | undefined;
    this.schema = quote(options.schema);
    this.poolSize = extra?.max ?? dataSource.options.poolSize ?? DEFAULT_POOL_SIZE;
    const { holdLimitMs, waitLimitMs } = options.writer;
    this.idleLimit = localSetting('idle_in_transaction_session_timeout', holdLimitMs);
    this.defaultLimitMs = holdLimitMs + waitLimitMs;
    this.view = dataSource;
    routeToTransactions(dataSource);
    this.pool = PoolWatch.of(dataSource);
  }

  /** Binds entities of the toolkit to this store's schema, for `repository`. */
  async addEntities(entities: readonly EntityDefinition[]): Promise<void> {
    const metadatas = await buildMetadata(this.dataSource, entities);
    for (const metadata of metadatas) {
      keepColumnNames(metadata);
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
    return lockKeyOf(this.options.schema, purpose);
  }

  /**
   * Runs one statement, in the transaction that the caller is in, or else with nothing around it.
   * There it is planned afresh for the tables as they are, and given up if the server falls silent.
   */
  async query<Row>(text: string, values: unknown[] = []): Promise<Row[]> {
    const joined = this.joinedTransaction();
    if (joined) return joined.query(text, values);
    try {
      return await this.sendAlone([statementOf(text, values, false)], this.defaultLimitMs);
    } catch (error) {
      // The server's default isolation applied, and was stricter than the store's statements need.
      if (!isSerializationFailure(error)) throw error;
      return this.limitedTransaction((tx) => tx.query(text, values));
    }
  }

  /** Like `query`, for reads of any duration that must walk indexes. They are prepared. */
  readonly byIndex: Queryable = {
    query: async <Row>(text: string, values: unknown[] = []): Promise<Row[]> => {
      const joined = this.joinedTransaction();
      if (joined) return joined.query(text, values);
      const { preparedStatements } = this.options;
      return this.sendAlone([
        statementOf(BEFORE_READ, [], preparedStatements),
        statementOf(text, values, preparedStatements),
      ]);
    },
  };

  /** Runs `work` in the transaction that the caller is in, or else in a new one, which it commits. */
  transaction<T>(work: (tx: Transaction) => Promise<T>, beginning: Beginning = {}): Promise<T> {
    const joined = this.joinedTransaction();
    return joined ? work(joined) : this.newTransaction(work, beginning);
  }

  /**
   * A `transaction` that others may wait for. The server ends it if this process freezes, and this
   * process ends it with `HeldTooLong` after `limitMs`, also if the server has fallen silent.
   */
  limitedTransaction<T>(
    work: (tx: Transaction) => Promise<T>,
    { limitMs = this.defaultLimitMs, expressions = [], separate = false, within }: Limits = {},
  ): Promise<T> {
    const joined = !separate && this.joinedTransaction();
    if (joined) return work(joined);
    return this.newTransaction(
      work,
      { expressions: [this.idleLimit, ...expressions], within },
      limitMs,
    );
  }

  /**
   * Makes the commit of `tx` wait until the synchronous standby, if there is one, has all that `tx`
   * has seen. A row can be visible sooner: when its commit's wait was interrupted, or the primary
   * restarted. PostgreSQL waits only for a transaction that wrote to its log, and a row lock is the
   * least that does.
   */
  awaitStandbyAtCommit(tx: Transaction): void {
    tx.send(
      `SELECT FROM ${this.schema}.store
       WHERE only_row AND current_setting('synchronous_standby_names') <> '' FOR KEY SHARE`,
    );
  }

  /** Begins a transaction that outlives the call. The caller must commit or close it. */
  async begin(beginning: Beginning): Promise<Transaction> {
    return new Transaction(await this.connect(), this.options.preparedStatements, beginning);
  }

  private joinedTransaction(): Transaction | undefined {
    return activeScope(this.dataSource)?.transaction.tx;
  }

  private connect(): Promise<PooledConnection> {
    return PooledConnection.take(this.dataSource, this.options.writer.waitLimitMs);
  }

  private async newTransaction<T>(
    work: (tx: Transaction) => Promise<T>,
    beginning: Beginning,
    limitMs?: number,
  ): Promise<T> {
    const connection = await (beginning.within?.() ?? this.connect());
    const tx = new Transaction(connection, this.options.preparedStatements, beginning);
    const limited = <Result>(running: Promise<Result>): Promise<Result> =>
      withTimeLimit(running, limitMs, () => {
        const error = new HeldTooLong(limitMs as number);
        tx.abandon(error);
        return error;
      });
    const workAndCommit = async (): Promise<T> => {
      const result = await work(tx);
      await tx.commit();
      return result;
    };
    try {
      return await limited(workAndCommit());
    } catch (error) {
      if (error instanceof ServerReadOnly) this.pool?.retire(connection.client);
      await limited(tx.close()).catch(() => undefined);
      throw error;
    }
  }

  /** Gives the rows of the last statement. */
  private async sendAlone<Row>(statements: Statement[], limitMs?: number): Promise<Row[]> {
    const connection = await this.connect();
    try {
      const { answers, error } = await withTimeLimit(connection.send(statements), limitMs, () => {
        const silence = new ConnectionLost('The database did not answer in time.');
        connection.discard(silence);
        return silence;
      });
      // The server may be about to close the socket, and the pool must not hand it out meanwhile.
      if (isConnectionFailure(error)) connection.discard(error);
      if (error) throw error;
      const first = statements[0]?.text === BEFORE_READ ? answers[0]?.rows[0] : undefined;
      const isReadOnly = (first as { readOnly: boolean } | undefined)?.readOnly;
      if (!isReadOnly || !this.pool?.isLeftBehind(connection.client)) {
        await connection.releaseCommitted();
        return rowsOf<Row>(answers.at(-1) as Answer);
      }
      this.pool.retire(connection.client);
    } finally {
      await connection.release();
    }
    // A former primary lacks events that other connections have shown already, so ask again.
    return this.sendAlone(statements, limitMs);
  }
}
