import { createHash } from 'node:crypto';
import { Injectable, Logger } from '@nestjs/common';
import { Database } from '../../../database/database.js';
import { SERVER_RUN } from '../../../database/statements.js';
import { activeScope } from '../../../database/transaction-scope.js';
import { messageOf } from '../../../kernel/failures.js';
import { ALL_TENANTS } from '../../../kernel/message-context.js';
import { tenantKey } from '../../../kernel/tenancy.js';
import { LIMITS } from '../../../events/limits.js';
import type { SnapshotRow } from '../../../store/schema/store-entities.js';
import { criteriaOfModel, progressOf } from '../model-progress.js';
import type { Model } from '../model.js';
import { encodeState, restoreState } from './snapshot-codec.js';
import type { SnapshotPolicy } from './snapshot.decorator.js';

type Content = Pick<SnapshotRow, 'position' | 'events' | 'state'>;

/** Where the snapshot of one model belongs, as a load found it. */
export interface SnapshotSlot {
  readonly policy: SnapshotPolicy;
  readonly key: string;
  /** As it was before any event was read, so that what an erasure overtakes is never used. */
  readonly epoch: number;
  /** The `SERVER_RUN` at that moment, so that what a failover overtakes is never stored. */
  readonly server: string;
  /** The model's fields before any event. A state that began otherwise is another model's. */
  readonly blank: string;
}

function hashOf(parts: unknown): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
}

function checksumOf({ policy, key, epoch, blank }: SnapshotSlot, content: Content): string {
  const { position, events, state } = content;
  return hashOf([policy.version, key, epoch, blank, position, events, state]);
}

/** Stored states of models. They only save time: one that cannot be read or written is skipped. */
@Injectable()
export class Snapshots {
  private readonly logger = new Logger(Snapshots.name);
  private readonly reported = new Set<string>();

  constructor(private readonly database: Database) {}

  /** Gives a blank model its snapshot, if that is sound and reaches `from`. */
  async restore(
    model: Model,
    policy: SnapshotPolicy,
    from: number,
  ): Promise<SnapshotSlot | undefined> {
    const { schema } = this.database;
    const scope = this.database.options.tenancy.scopeOf();
    if (scope === ALL_TENANTS) return undefined;
    const key = tenantKey(scope, hashOf(criteriaOfModel(model)));
    const [row] = await this.database.query<
      Content & Pick<SnapshotRow, 'epoch' | 'checksum'> & { server: string }
    >(
      `SELECT store.epoch, ${SERVER_RUN} AS server,
         kept.position::float8, kept.events::float8, kept.state, kept.checksum
       FROM ${schema}.store LEFT JOIN ${schema}.snapshots kept ON kept.name = $1 AND kept.key = $2
       WHERE store.only_row`,
      [policy.name, key],
    );
    let slot: SnapshotSlot | undefined;
    try {
      slot = row && {
        policy,
        key,
        epoch: row.epoch,
        server: row.server,
        blank: encodeState(model),
      };
      if (slot && row && row.position >= from && row.checksum === checksumOf(slot, row)) {
        restoreState(model, row.state);
        Object.assign(progressOf(model), { position: row.position, count: row.events });
      }
    } catch (error) {
      this.report(policy, error);
    }
    return slot;
  }

  /** Stores the state of a model that has just been loaded. */
  async keep(model: Model, slot: SnapshotSlot): Promise<void> {
    // Inside a transaction, a failed statement would take the caller's work with it.
    if (activeScope(this.database.dataSource)) return;
    try {
      const { position, count: events } = progressOf(model);
      const state = encodeState(model);
      if (Buffer.byteLength(state) > LIMITS.snapshotBytes) {
        throw new Error(`The state is larger than ${LIMITS.snapshotBytes} bytes.`);
      }
      const checksum = checksumOf(slot, { position, events, state });
      await this.database.query(
        `INSERT INTO ${this.database.schema}.snapshots
           (name, key, epoch, position, events, state, checksum)
         SELECT $1, $2, epoch, $4, $5, $6, $7 FROM ${this.database.schema}.store
         WHERE only_row AND epoch = $3 AND ${SERVER_RUN} = $8
         ON CONFLICT (name, key) DO UPDATE SET epoch = excluded.epoch, position = excluded.position,
           events = excluded.events, state = excluded.state, checksum = excluded.checksum`,
        [slot.policy.name, slot.key, slot.epoch, position, events, state, checksum, slot.server],
      );
    } catch (error) {
      this.report(slot.policy, error);
    }
  }

  private report({ name }: SnapshotPolicy, error: unknown): void {
    if (this.reported.has(name)) return;
    this.reported.add(name);
    this.logger.warn(`A snapshot "${name}" was skipped: ${messageOf(error)}`);
  }
}
