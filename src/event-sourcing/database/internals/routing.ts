import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import { runnerOn } from './entity-view.js';

type Work = (manager: EntityManager) => Promise<unknown>;

/** How the toolkit takes part in what an application does with its DataSource. */
export interface Routes {
  /** A QueryRunner to use in the place of a new one, if there is one. */
  runnerFor(view: DataSource): QueryRunner | undefined;
  /** Runs the callback of `transaction()`. */
  aroundTransaction(work: Work, manager: EntityManager): Promise<unknown>;
}

const routed = new WeakSet<DataSource>();

/** TypeORM has no hook for either, so this replaces two methods of the one DataSource. */
export function route(dataSource: DataSource, routes: Routes): void {
  if (routed.has(dataSource)) return;
  routed.add(dataSource);
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its receiver below
  const createOwn = dataSource.createQueryRunner;
  dataSource.createQueryRunner = function (this: DataSource, mode): QueryRunner {
    return routes.runnerFor(this) ?? createOwn.call(this, mode);
  };

  const { manager } = dataSource;
  const transaction = manager.transaction.bind(manager) as (...args: unknown[]) => Promise<never>;
  const wrap = (argument: unknown): unknown =>
    typeof argument === 'function'
      ? (inner: EntityManager) => routes.aroundTransaction(argument as Work, inner)
      : argument;
  manager.transaction = (...args: unknown[]): Promise<never> => transaction(...args.map(wrap));
}

/** A QueryRunner that is in a transaction already: what it starts is a savepoint, and it is never released. */
export function runnerInTransaction(
  runner: QueryRunner,
  view: DataSource,
  query: (text: string, ...rest: unknown[]) => Promise<unknown>,
): QueryRunner {
  return Object.assign(runnerOn(runner, view), {
    isTransactionActive: true,
    transactionDepth: 1,
    query,
    release: (): Promise<void> => Promise.resolve(),
  });
}

/** Whether `runner` is `original`, or was made from it by `runnerInTransaction`. */
export function sharesConnection(runner: QueryRunner, original: QueryRunner): boolean {
  return runner === original || Object.prototype.isPrototypeOf.call(original, runner);
}
