import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { Writer } from '../../store/writer/writer.js';
import { Checkpoints, type Outlook } from '../checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../consumer-catalog.js';
import { ProjectorRunner } from '../projectors/projector-runner.js';
import { InlineCode } from './inline-code.js';
import { CATCH_UP_LIMIT } from './inline-stage.js';

/** Brings inline projectors level with the log when no command of this release does. */
@Injectable()
export class InlineCatchUp {
  constructor(
    private readonly database: Database,
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly inline: InlineCode,
    private readonly runner: ProjectorRunner,
    private readonly writer: Writer,
  ) {}

  /** For an active one that is behind: an empty write if it is near, else a replay in the background. */
  async level({ id, position, head }: Outlook): Promise<void> {
    if (head - position <= CATCH_UP_LIMIT && !this.inline.stuck.has(id)) {
      await this.writer.write({ folds: [], decide: () => [] });
      return;
    }
    await this.database.query(
      `UPDATE ${this.checkpoints.table} SET phase = 'new'
       WHERE id = $1 AND phase = 'active' AND position = $2`,
      [id, position],
    );
    this.inline.stuck.delete(id);
  }

  /** At start-up: levels those that are near the head, so that the first read is complete. */
  async levelNearOnes(): Promise<void> {
    const projections = this.catalog.projections.filter(({ kind }) => kind === 'inline-projector');
    for (const projection of projections) {
      for (;;) {
        const [outlook] = await this.checkpoints.outlook([projection.id]);
        if (!outlook || outlook.halted || outlook.waitMs > 0) break;
        if (outlook.phase === 'finished') {
          throw new Error(
            `The projector "${projection.name}" has finished. Raise its version to make it inline.`,
          );
        }
        const lag = outlook.head - outlook.position;
        if (lag > CATCH_UP_LIMIT || this.inline.stuck.has(projection.id)) break;
        if (outlook.phase === 'active') {
          if (lag > 0) await this.level(outlook);
          break;
        }
        // `blocked` means that another instance is starting too, and is doing the same.
        if ((await this.runner.turn(projection)).result === 'failed') break;
      }
    }
  }
}
