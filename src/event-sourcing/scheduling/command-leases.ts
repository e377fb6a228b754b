import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ResolvedOptions } from '../kernel/options.js';
import { ErasureFence } from '../store/keys/erasure-fence.js';
import type { EncodedCommand } from './command-codec.js';
import { CommandTable } from './command-table.js';
import type { StoredContext } from './stored-command.js';

/** A stored command that this process may run, for as long as it renews the lease. */
export interface Leased extends EncodedCommand {
  readonly id: string;
  readonly token: string;
  readonly context: StoredContext;
  readonly attempts: number;
  /** To be handed to the outside queue, not run here. */
  readonly offered: boolean;
  /** The store's, when it was taken. */
  readonly epoch: number;
}

/** The commands that are stored under one name, up to a version. */
export interface Wanted {
  readonly name: string;
  readonly version: number;
  readonly most: number;
  readonly offer: boolean;
}

const until = (ms: string): string =>
  `clock_timestamp() + ${ms}::float8 * interval '1 millisecond'`;
const LEASED = 'id, lease_token AS token, name, version, payload, context, attempts, offered';

/** Keeps instances from running the same command at once. The writer's check is the guarantee. */
@Injectable()
export class CommandLeases {
  constructor(
    private readonly table: CommandTable,
    private readonly options: ResolvedOptions,
    private readonly fence: ErasureFence,
  ) {}

  /** Takes those that are due, the longest due first. */
  takeDue(wanted: readonly Wanted[]): Promise<Leased[]> {
    const table = this.table.name;
    return this.query(
      `WITH taken AS (
         UPDATE ${table} SET lease_token = $1, held_until = ${until('$2')}, offered = name = ANY($5)
         WHERE id = ANY(ARRAY(
           SELECT due.id FROM json_to_recordset($3) AS wanted (name text, version int, most int)
           CROSS JOIN LATERAL (
             SELECT id FROM ${table}
             WHERE status = 'scheduled' AND name = wanted.name COLLATE "C" AND due_at <= $4
               AND version <= wanted.version AND coalesce(held_until, '-infinity') <= now()
             ORDER BY due_at, sequence LIMIT wanted.most FOR NO KEY UPDATE SKIP LOCKED) due))
         RETURNING due_at, sequence, lease_token, id, name, version, payload, context, attempts, offered)
       SELECT ${LEASED} FROM taken ORDER BY due_at, sequence`,
      [
        randomUUID(),
        this.options.consumers.leaseMs,
        JSON.stringify(wanted),
        this.options.clock.now(),
        wanted.filter(({ offer }) => offer).map(({ name }) => name),
      ],
    );
  }

  /** Takes one that an outside queue has delivered, unless it has been taken or has gone. */
  async takeOffered(
    id: string,
    names: readonly string[],
    version: number,
  ): Promise<Leased | undefined> {
    const [leased] = await this.query(
      `UPDATE ${this.table.name} SET lease_token = $1, held_until = ${until('$2')}, offered = false
       WHERE id = $3 AND offered AND name = ANY($4) AND version <= $5 RETURNING ${LEASED}`,
      [randomUUID(), this.options.consumers.leaseMs, id, names, version],
    );
    return leased;
  }

  async renew(leased: readonly Leased[]): Promise<void> {
    const table = this.table.name;
    await this.query(
      `UPDATE ${table} SET held_until = ${until('$3')} WHERE id = ANY(ARRAY(
         SELECT id FROM ${table} WHERE id = ANY($1) AND lease_token = ANY($2)
         FOR NO KEY UPDATE SKIP LOCKED))`,
      [
        leased.map(({ id }) => id),
        [...new Set(leased.map(({ token }) => token))],
        this.options.consumers.leaseMs,
      ],
    );
  }

  private query(text: string, values: unknown[]): Promise<Leased[]> {
    return this.table.transaction(async (tx) => {
      // A lease that a crash of the server forgets is simply taken again.
      tx.send('SET LOCAL synchronous_commit = off');
      const [epoch, rows] = await Promise.all([
        this.fence.epoch(tx),
        tx.query<Omit<Leased, 'epoch'>>(text, values),
      ]);
      return rows.map((row) => Object.assign(row, { epoch }));
    });
  }
}
