import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { isDeepStrictEqual } from 'node:util';
import type { Transaction } from '../database/transaction.js';
import { EventLog } from '../store/reads/event-log.js';
import { StoreSchema } from '../store/schema/store-schema.js';
import { type Checkpoint, NO_FAILURE } from './checkpoints/checkpoint.js';
import { Checkpoints } from './checkpoints/checkpoints.js';
import type { Consumer } from './consumer-catalog.js';
import { Projection } from './projectors/projection.js';
import { dropTables } from './projectors/projector-tables.js';
import { ProjectorTransaction } from './projectors/projector-transaction.js';

/** A release that marks no personal column leaves the marks of another in place. */
function declaredBy(
  consumer: Consumer,
): Pick<Checkpoint, 'kind'> & Partial<Pick<Checkpoint, 'personal'>> {
  const personal = consumer instanceof Projection ? consumer.tables.personal : [];
  return personal.length > 0 ? { kind: consumer.kind, personal } : { kind: consumer.kind };
}

function isCurrent(checkpoint: Checkpoint, consumer: Consumer): boolean {
  const { kind, personal = checkpoint.personal } = declaredBy(consumer);
  return kind === checkpoint.kind && isDeepStrictEqual(personal, checkpoint.personal);
}

/** Creates and removes a consumer's checkpoint, together with its tables. */
@Injectable()
export class ConsumerRegistration {
  constructor(
    private readonly checkpoints: Checkpoints,
    private readonly schema: StoreSchema,
    private readonly log: EventLog,
  ) {}

  /** Registers those that the store has not seen. `values` replace the defaults of a new checkpoint. */
  async register(consumers: readonly Consumer[], values: Partial<Checkpoint> = {}): Promise<void> {
    if ((await this.outdated(consumers)).length === 0) return;
    await this.schema.change(async (tx) => {
      for (const { consumer, exists } of await this.outdated(consumers, tx)) {
        const checkpoints = this.checkpoints.repository(tx);
        if (exists) await checkpoints.update({ id: consumer.id }, declaredBy(consumer));
        else await this.create(tx, consumer, values);
      }
    });
  }

  /** Removes a checkpoint and its tables. `projection` is its code, if this release has it. */
  remove(id: string, projection?: Projection): Promise<void> {
    return this.schema.change(async (tx) => {
      const checkpoints = this.checkpoints.repository(tx);
      const found = await checkpoints.findOne({
        where: { id },
        lock: { mode: 'pessimistic_write' },
      });
      if (!found) return;
      if (projection) await new ProjectorTransaction(tx, projection).hook('tearDown');
      await dropTables(tx, found.tables);
      await checkpoints.delete({ id });
    });
  }

  /** Runs `tearDown` once. The checkpoint stays, or the next start would set the projector up again. */
  async retire(projection: Projection, rebuild: Projection): Promise<void> {
    // The swap of an unfinished rebuild would bring it back.
    await this.remove(rebuild.id, rebuild);
    await this.schema.change(async (tx) => {
      const { id } = projection;
      const checkpoints = this.checkpoints.repository(tx);
      const { halted } = await checkpoints.findOneOrFail({
        where: { id },
        lock: { mode: 'for_no_key_update' },
      });
      if (halted === 'retired') return;
      await new ProjectorTransaction(tx, projection).hook('tearDown');
      await checkpoints.update({ id }, { ...NO_FAILURE, halted: 'retired' });
    });
  }

  private async outdated(
    consumers: readonly Consumer[],
    tx?: Transaction,
  ): Promise<{ consumer: Consumer; exists: boolean }[]> {
    const search = { where: { id: In(consumers.map(({ id }) => id)) } };
    const known = await (tx ? this.checkpoints.repository(tx) : this.checkpoints).find(search);
    return consumers.flatMap((consumer) => {
      const checkpoint = known.find(({ id }) => id === consumer.id);
      return checkpoint && isCurrent(checkpoint, consumer)
        ? []
        : { consumer, exists: checkpoint !== undefined };
    });
  }

  /** Makes a checkpoint and its tables, in the caller's transaction. */
  async create(tx: Transaction, consumer: Consumer, values: Partial<Checkpoint>): Promise<void> {
    const projection = consumer instanceof Projection ? consumer : undefined;
    const start =
      consumer instanceof Projection ? consumer.start : (consumer.options.start ?? 'now');
    const startAfter = start === 'now' ? (await this.log.head(tx)).position : 0;
    await this.checkpoints.repository(tx).insert({
      id: consumer.id,
      name: consumer.name,
      version: projection?.version ?? 1,
      ...declaredBy(consumer),
      phase: 'new',
      position: startAfter,
      startAfter,
      tables: projection?.tables.paths ?? [],
      ...values,
    });
    if (!projection) return;
    await projection.tables.create(tx);
    await new ProjectorTransaction(tx, projection).hook('setUp');
  }
}
