import { Injectable } from '@nestjs/common';
import { tenantKey } from '../../kernel/tenancy.js';
import { Database } from '../../database/database.js';
import { invalid } from '../../kernel/refusals.js';
import { checkStorable } from '../../events/storable-text.js';
import { LaneRow } from '../schema/store-entities.js';
import { WriterExtensions } from '../writer/writer-extensions.js';
import { Writer } from '../writer/writer.js';
import { LaneCursors } from './lane-cursors.js';
import { Lane } from './lane.js';

const MAX_NAME_LENGTH = 512;

/** Ordered, resumable runs of commands, such as the rows of an import. */
@Injectable()
export class Lanes {
  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly writer: Writer,
    extensions: WriterExtensions,
  ) {
    extensions.addParticipant(
      'lanes',
      (transaction) => new LaneCursors(transaction, database.schema),
    );
  }

  /** Creates the lane, or resumes it. */
  async open(name: string): Promise<Lane> {
    if (checkStorable(name, 'lane').length > MAX_NAME_LENGTH) {
      throw invalid('lane', `is longer than ${MAX_NAME_LENGTH} characters`);
    }
    const tenant = this.database.options.tenancy.tenantOf();
    // The update waits for a batch of a killed run whose commit is still on its way.
    const [row] = await this.database.query<LaneRow>(
      `INSERT INTO ${this.database.schema}.lanes AS lane (name) VALUES ($1)
       ON CONFLICT (name) DO UPDATE SET cursor = lane.cursor RETURNING name, cursor, finished`,
      [tenantKey(tenant, name)],
    );
    return new Lane(row as LaneRow, tenant, this.database, this.writer);
  }

  /** Forgets a lane's cursor and refusals. Its events stay. */
  async remove(name: string): Promise<void> {
    const tenant = this.database.options.tenancy.tenantOf();
    await this.database.repository(LaneRow).delete({ name: tenantKey(tenant, name) });
  }
}
