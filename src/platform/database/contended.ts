import type { ObjectLiteral, Repository } from 'typeorm';

/**
 * For a write that instances race on. Where the server's default isolation is REPEATABLE READ,
 * the loser would fail instead of seeing the winner's row.
 */
export function contended<Row extends ObjectLiteral, Result>(
  repository: Repository<Row>,
  write: (rows: Repository<Row>) => Promise<Result>,
): Promise<Result> {
  return repository.manager.transaction('READ COMMITTED', (manager) =>
    write(manager.getRepository(repository.target)),
  );
}
