import { AsyncLocalStorage } from 'node:async_hooks';
import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import { route, runnerInTransaction } from './internals/routing.js';
import { isThenable } from './in-order.js';
import type { Transaction } from './transaction.js';

/** A transaction of the toolkit in which the application's code runs. */
export interface HostTransaction {
  readonly tx: Transaction;
  /** Called before each statement of the application, to write what is still held in memory. */
  beforeStatement(mayWrite: boolean, text: string): void;
  /** Makes sure that the transaction never commits. */
  fail(error: unknown): void;
}

/** Marks code as running inside a transaction, until that code has finished. */
export interface TransactionScope {
  readonly transaction: HostTransaction;
  /** Whether this is inline code, which the transaction runs as a reaction to an event. */
  readonly inline: boolean;
  open: boolean;
}

/** Marks code as running in the callback of TypeORM's `transaction()`. */
interface ApplicationScope {
  readonly transaction?: undefined;
  readonly manager: EntityManager;
  open: boolean;
}

const storage = new AsyncLocalStorage<TransactionScope | ApplicationScope>();

/** Gives a promise only if the work does: most inline code has nothing to wait for. */
export function runInScope<Result>(
  transaction: HostTransaction,
  inline: boolean,
  work: () => Result,
): Result {
  return enter({ transaction, inline, open: true }, work);
}

function enter<Result>(scope: TransactionScope | ApplicationScope, work: () => Result): Result {
  // Timers started by the work inherit the scope, and must not find it open.
  const close = (): void => {
    scope.open = false;
  };
  let result: Result | undefined;
  try {
    return (result = storage.run(scope, work));
  } finally {
    if (isThenable(result)) result.then(close, close);
    else close();
  }
}

export function activeScope(dataSource: DataSource): TransactionScope | undefined {
  const scope = storage.getStore();
  return scope?.open && scope.transaction?.tx.runner.connection.driver === dataSource.driver
    ? (scope as TransactionScope)
    : undefined;
}

/** That of the application's own `transaction()` callback, if the caller runs in one. */
export function applicationRunner(dataSource: DataSource): QueryRunner | undefined {
  const scope = storage.getStore();
  if (!scope?.open || scope.transaction) return undefined;
  return scope.manager.connection.driver === dataSource.driver
    ? scope.manager.queryRunner
    : undefined;
}

/**
 * Sends injected repositories to the transaction that their caller runs in. On a connection of
 * their own they would miss its writes, and wait for ever on a pool that it has emptied.
 */
export function routeToTransactions(dataSource: DataSource): void {
  route(dataSource, {
    runnerFor: (view) => {
      const scope = activeScope(view);
      return scope && joinedRunner(scope.transaction, view);
    },
    aroundTransaction: (work, manager) => {
      const around = storage.getStore();
      if (around?.open && around.transaction) return work(manager);
      return enter({ manager, open: true }, () => work(manager));
    },
  });
}

const ENDS_TRANSACTION = /^\s*(COMMIT|END|ABORT|ROLLBACK(?!\s+TO\b))\b/i;

/** A QueryRunner inside the transaction. What it starts is a savepoint, and releasing it does nothing. */
export function joinedRunner(transaction: HostTransaction, view: DataSource): QueryRunner {
  const { tx } = transaction;
  const savepoints: number[] = [];
  const query = async (text: string, ...rest: unknown[]): Promise<unknown> => {
    if (ENDS_TRANSACTION.test(text)) {
      throw new Error('The event store ends this transaction. Return to commit, throw to undo.');
    }
    const undoes = /^\s*ROLLBACK/i.test(text);
    if (undoes && savepoints.pop() !== tx.statements) {
      transaction.fail(
        new Error('A nested transaction that used the event store was rolled back on its own.'),
      );
    }
    if (!undoes) transaction.beforeStatement(!/^\s*SELECT/i.test(text), text);
    if (/^\s*SAVEPOINT/i.test(text)) savepoints.push(tx.statements);
    if (/^\s*RELEASE/i.test(text)) savepoints.pop();
    const result = await tx.runUserStatement(() => run(text, ...rest));
    if (undoes) tx.forgetFailure();
    return result;
  };
  const runner = runnerInTransaction(tx.runner, view, query);
  const run = tx.runner.query.bind(runner) as (...args: unknown[]) => Promise<unknown>;
  return runner;
}
