import { Injectable } from '@nestjs/common';
import { Checkpoints } from '../consumers/checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../consumers/consumer-catalog.js';
import { ConsumerRegistration } from '../consumers/consumer-registration.js';
import { dropTables } from '../consumers/projectors/projector-tables.js';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { DomainError } from '../kernel/refusals.js';
import { TENANT_KEY, tenantKey } from '../kernel/tenancy.js';
import { EventLog } from '../store/reads/event-log.js';
import { StoreSchema } from '../store/schema/store-schema.js';
import { WriterLock } from '../store/writer/writer-lock.js';
import { type Run, TenantStates } from './tenant-states.js';

/** A store that has become one tenant's. */
export interface AdoptedTenant {
  readonly tenant: string;
  readonly events: number;
  /** The projectors whose tables were emptied, and are filled again from the log. */
  readonly projectors: readonly string[];
}

/** The column in which each of the toolkit's tables has a `tenantKey`. */
const KEY_COLUMNS = {
  idempotency_keys: 'caller',
  subject_keys: 'subject',
  stored_commands: 'key',
  inbox: 'source',
  parked_events: 'ordering_key',
};

/** Gives a store that has no tenants to one, in one transaction. No event and no cipher changes. */
@Injectable()
export class TenantAdoption {
  constructor(
    private readonly database: Database,
    private readonly schema: StoreSchema,
    private readonly lock: WriterLock,
    private readonly log: EventLog,
    private readonly states: TenantStates,
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly registration: ConsumerRegistration,
  ) {}

  async run({ tenant, id }: Run): Promise<AdoptedTenant> {
    const { schema, options } = this.database;
    if (options.migrate) await this.schema.migrate();
    else if ((await this.schema.status()).some(({ applied }) => !applied)) {
      throw cannotAdopt('has pending migrations. Run "schema migrate" first');
    }
    const adopted = await this.lock.withoutLimit(async (tx) => {
      await tx.script('SET LOCAL enable_seqscan TO DEFAULT; SET LOCAL lock_timeout TO DEFAULT');
      const { position: events } = await this.log.head(tx);
      if (events === 0)
        throw cannotAdopt('has no events, so any tenant can start to use it as it is');
      const tenants = await tx.query(
        `SELECT FROM ${this.states.table} UNION ALL
         SELECT FROM ${schema}.events WHERE position = $1 AND metadata ? '${TENANT_KEY}'`,
        [events],
      );
      if (tenants.length > 0) throw cannotAdopt('has tenants already');
      await tx.query(
        `INSERT INTO ${this.states.table} (name, adopted, held, run) VALUES ($1, true, 'adopting', $2)
         RETURNING set_config('rollbook.tenant_run', run::text, true)`,
        [tenant, id],
      );
      await this.rewriteKeys(tx, tenant);
      const projectors = await this.resetReadModels(tx);
      this.states.end(tx, { tenant, id });
      // An instance that was not stopped would write events that no tenant's index has.
      await tx.script(`
        ALTER TABLE ${schema}.events
          ADD CONSTRAINT events_need_a_tenant CHECK (metadata ? '${TENANT_KEY}') NOT VALID;
        UPDATE ${schema}.store SET epoch = epoch + 1;
        ANALYZE ${schema}.event_tags`);
      return { tenant, events, projectors };
    });
    options.tenancy.adopted = tenant;
    return adopted;
  }

  /** Keys are inserted anew, since an update could meet a key that it has yet to change. */
  private async rewriteKeys(tx: Transaction, tenant: string): Promise<void> {
    const { schema } = this.database;
    const start = [tenantKey(tenant)];
    const copy = async (table: string, column: string): Promise<void> => {
      await tx.script(
        `CREATE TEMPORARY TABLE adopted_${table} ON COMMIT DROP AS TABLE ${schema}.${table}`,
      );
      await tx.query(`UPDATE adopted_${table} SET ${column} = $1 || ${column}`, start);
    };
    const columns = { ...KEY_COLUMNS, event_tags: 'tag', lanes: 'name', lane_refusals: 'lane' };
    const paths = Object.keys(columns).map((table) => `${schema}.${table}`);
    await tx.script(`LOCK ${paths.join()}`);
    for (const [table, column] of Object.entries(columns)) await copy(table, column);
    await tx.script(`TRUNCATE ${paths.join()}, ${schema}.snapshots`);
    for (const table of Object.keys(columns)) {
      await tx.script(`INSERT INTO ${schema}.${table} TABLE adopted_${table}`);
    }
    await tx.query(
      `INSERT INTO ${schema}.event_tags (position, tag, type) SELECT position, $1, type FROM ${schema}.events`,
      start,
    );
    for (const table of ['idempotency_keys', 'stored_commands']) {
      await tx.query(
        `UPDATE ${schema}.${table} SET reply = json_build_object('cipher', reply -> 'cipher', 'subjects', ARRAY(
           SELECT $1 || subject FROM json_array_elements_text(reply -> 'subjects') WITH ORDINALITY one (subject, place)
           ORDER BY place))
         WHERE reply -> 'subjects' IS NOT NULL`,
        start,
      );
    }
    await tx.query(
      `UPDATE ${schema}.stored_commands SET context = (context::jsonb || jsonb_build_object('tenant', $1::text))::json`,
      [tenant],
    );
  }

  /** Their tables have no tenants. Those of this release are made anew, and the others go. */
  private async resetReadModels(tx: Transaction): Promise<string[]> {
    const checkpoints = this.checkpoints.repository(tx);
    const names: string[] = [];
    for (const { id, tables, startAfter, skipped, halted } of await checkpoints.find({
      order: { id: 'ASC' },
    })) {
      const projection = this.catalog.projections.find((one) => one.id === id);
      if (tables.length === 0 || projection?.tables.tenantColumns.length === 0) continue;
      await dropTables(tx, tables);
      await checkpoints.delete({ id });
      if (!projection) continue;
      const kept = {
        startAfter,
        position: startAfter,
        skipped,
        halted: halted === 'failed' ? null : halted,
      };
      await this.registration.create(tx, projection, kept);
      names.push(projection.name);
    }
    return names;
  }
}

function cannotAdopt(why: string): DomainError {
  return new DomainError('cannot_adopt', `Nothing was changed: the store ${why}.`);
}
