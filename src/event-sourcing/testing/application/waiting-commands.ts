import { MoreThan } from 'typeorm';
import type { Clock } from '../../kernel/clock.js';
import { tenantKey } from '../../kernel/tenancy.js';
import type { Database } from '../../database/database.js';
import { decodeCommand } from '../../scheduling/command-codec.js';
import { schedule, unschedule } from '../../scheduling/schedule.js';
import { StoredCommandRow } from '../../scheduling/stored-command.js';

/** The stored commands that have not run yet. */
export class WaitingCommands {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async nextAfter(time: Date): Promise<Date | undefined> {
    const [next] = await this.database.repository(StoredCommandRow).find({
      where: { status: 'scheduled', dueAt: MoreThan(time) },
      order: { dueAt: 'ASC' },
      take: 1,
    });
    return next?.dueAt;
  }

  /** A refusal is an outcome. Any other error would be retried in real time, which no test waits for. */
  async assertNoneFailed(expected: readonly string[]): Promise<void> {
    const rows = await this.database
      .repository(StoredCommandRow)
      .find({ order: { sequence: 'ASC' } });
    const failed = rows.find(
      ({ status, error }) => status !== 'refused' && error !== null && !expected.includes(error),
    );
    if (failed) throw new Error(`The stored command "${failed.name}" failed: ${failed.error}`);
  }

  /** The function gives the deadlines that were cancelled since, and then those that were set. */
  async watch(): Promise<() => Promise<object[]>> {
    const before = await this.all();
    return async () => {
      const after = await this.all();
      const now = this.clock.now();
      const cancelled = before.flatMap(({ key, dueAt, context }) =>
        key !== null && dueAt > now && !after.some((row) => row.key === key)
          ? unschedule(key.slice(tenantKey(context.tenant).length))
          : [],
      );
      const set = after
        .filter(({ id }) => !before.some((row) => row.id === id))
        .map((row) =>
          schedule(decodeCommand(row), {
            at: row.dueAt,
            key: row.key?.slice(tenantKey(row.context.tenant).length),
          }),
        );
      return [...cancelled, ...set];
    };
  }

  private all(): Promise<StoredCommandRow[]> {
    return this.database
      .repository(StoredCommandRow)
      .find({ where: { status: 'scheduled' }, order: { sequence: 'ASC' } });
  }
}
