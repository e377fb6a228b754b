import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { localSetting } from '../database/statements.js';
import { DEATHS_OF_A_SUSPECT } from '../kernel/crash-guard.js';
import { ResolvedOptions } from '../kernel/options.js';
import type { AddParameter } from '../store/reads/log-watcher.js';
import type { EncodedCommand } from './command-codec.js';
import { CommandTable } from './command-table.js';
import type { StoredContext } from './stored-command.js';

/** A stored command that this process may run, for as long as it renews the lease. */
export interface Leased extends EncodedCommand {
  readonly id: string;
  readonly token: string;
  readonly context: StoredContext;
  readonly attempts: number;
  /** How many processes have died while they held it, as `CrashGuard` counts them. */
  readonly deaths: number;
  /** Of its last attempt. */
  readonly code: string | null;
  readonly error: string | null;
  /** An earlier attempt has made its one write. */
  readonly hasWritten: boolean;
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
/** A lease that a crash of the server forgets is simply taken again, so it need not reach the disk. */
const NO_FLUSH = localSetting('synchronous_commit', 'off');

/** Keeps instances from running the same command at once. The writer's check is the guarantee. */
@Injectable()
export class CommandLeases {
  constructor(
    private readonly table: CommandTable,
    private readonly options: ResolvedOptions,
    private readonly database: Database,
  ) {}

  /** An SQL expression for whether `takeDue` would find any. */
  anyDueSql(wanted: readonly Wanted[], parameter: AddParameter): string {
    const one = JSON.stringify(wanted.map((kind) => ({ ...kind, most: 1 })));
    return `EXISTS (${this.dueSql(parameter(one), parameter(this.options.clock.now()))})`;
  }

  /** Takes those that are due, the longest due first. */
  takeDue(wanted: readonly Wanted[]): Promise<Leased[]> {
    return this.database.query<Leased>(
      `WITH taken AS (
         UPDATE ${this.table.name} SET lease_token = $1, held_until = ${until('$2')}, offered = name = ANY($5),
           deaths = deaths + (lease_token IS NOT NULL AND deaths < ${DEATHS_OF_A_SUSPECT})::int
         WHERE id = ANY(ARRAY(${this.dueSql('$3', '$4', 'FOR NO KEY UPDATE SKIP LOCKED')}))
         RETURNING due_at, sequence, ${this.returned})
       SELECT * FROM taken ORDER BY due_at, sequence`,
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
    const [leased] = await this.database.query<Leased>(
      `UPDATE ${this.table.name} SET lease_token = $1, held_until = ${until('$2')}, offered = false
       WHERE id = $3 AND offered AND name = ANY($4) AND version <= $5 RETURNING ${this.returned}`,
      [randomUUID(), this.options.consumers.leaseMs, id, names, version],
    );
    return leased;
  }

  async renew(leased: readonly Leased[]): Promise<void> {
    const table = this.table.name;
    await this.database.query(
      `UPDATE ${table} SET held_until = ${until('$3')} WHERE id = ANY(ARRAY(
         SELECT id FROM ${table} WHERE id = ANY($1) AND lease_token = ANY($2)
         FOR NO KEY UPDATE SKIP LOCKED)) RETURNING ${NO_FLUSH}`,
      [
        leased.map(({ id }) => id),
        [...new Set(leased.map(({ token }) => token))],
        this.options.consumers.leaseMs,
      ],
    );
  }

  async storeDeaths({ id, token }: Leased, deaths: number): Promise<void> {
    await this.database.query(
      `UPDATE ${this.table.name} SET deaths = $3 WHERE id = $1 AND lease_token = $2
       RETURNING ${NO_FLUSH}`,
      [id, token, deaths],
    );
  }

  private dueSql(wanted: string, now: string, locking = ''): string {
    return `SELECT due.id FROM json_to_recordset(${wanted}) AS wanted (name text, version int, most int)
      CROSS JOIN LATERAL (
        SELECT id FROM ${this.table.name}
        WHERE status = 'scheduled' AND name = wanted.name COLLATE "C" AND due_at <= ${now}
          AND version <= wanted.version AND coalesce(held_until, '-infinity') <= now()
        ORDER BY due_at, sequence LIMIT wanted.most ${locking}) due`;
  }

  private get returned(): string {
    return `id, lease_token AS token, name, version, payload, context, attempts, offered,
      deaths, code, error, reply IS NOT NULL AS "hasWritten",
      (SELECT epoch FROM ${this.database.schema}.store WHERE only_row) AS epoch, ${NO_FLUSH}`;
  }
}
