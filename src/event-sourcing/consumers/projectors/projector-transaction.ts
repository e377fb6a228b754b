import { quote } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { type HostTransaction, runInScope } from '../../database/transaction-scope.js';
import { RowBatch } from '../rows/row-batch.js';
import type { Projection } from './projection.js';
import { ProjectionBatch } from './projection-batch.js';

/** One projector's code in a transaction that is not the writer's. */
export class ProjectorTransaction implements HostTransaction {
  readonly rows: RowBatch;
  readonly batch: ProjectionBatch;
  /** Names that must not occur in a statement: a copy never touches the tables that serve. */
  private readonly liveTables: readonly string[];
  private failure: { error: unknown } | undefined;

  constructor(
    readonly tx: Transaction,
    private readonly projection: Projection,
  ) {
    this.rows = new RowBatch(
      tx,
      projection.tables.view,
      projection.tables.database.options.tenancy,
    );
    this.batch = new ProjectionBatch(projection, this, this.rows);
    this.liveTables = projection.live?.tables.metadatas.map(({ tableName }) => tableName) ?? [];
  }

  /** Runs the projector's code, then sends the rows that it changed. */
  async run(work: () => unknown): Promise<void> {
    await runInScope(this, true, work);
    if (this.failure) throw this.failure.error;
    this.rows.flush();
  }

  hook(name: 'setUp' | 'tearDown'): Promise<void> {
    return this.run(() => this.projection.projector[name]?.(this.batch.context));
  }

  beforeStatement(mayWrite: boolean, text: string): void {
    const live = this.liveTables.find((name) => mentions(text, name));
    if (live) {
      throw new Error(
        `The projector "${this.projection.name}" used the live table ${quote(live)} while a copy was being built. ` +
          'Use rows, manager and table from its context, not an injected repository or a fixed name.',
      );
    }
    this.rows.beforeStatement(mayWrite);
  }

  fail(error: unknown): void {
    this.failure ??= { error };
  }
}

function mentions(text: string, name: string): boolean {
  return text
    .split(name)
    .slice(1)
    .some((rest) => !/^\w/.test(rest));
}
