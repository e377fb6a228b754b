import { Injectable } from '@nestjs/common';
import { Writer } from '../../store/writer/writer.js';
import type { Progress } from '../checkpoints/checkpoint.js';
import { Checkpoints } from '../checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../consumer-catalog.js';
import { ProjectorRunner } from '../projectors/projector-runner.js';
import { InlineCode } from './inline-code.js';
import { CATCH_UP_LIMIT } from './inline-stage.js';

/** Brings inline projectors level with the log when no command of this release does. */
@Injectable()
export class InlineCatchUp {
  constructor(
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly inline: InlineCode,
    private readonly runner: ProjectorRunner,
    private readonly writer: Writer,
  ) {}

  /** For an active one that is behind: an empty write if it is near, else a replay in the background. */
  async level(progress: Progress): Promise<void> {
    const { id, position, head } = progress;
    if (head - position <= CATCH_UP_LIMIT && !this.inline.stuck.has(id)) {
      await this.writer.writeNothing();
      return;
    }
    await this.checkpoints.handToBackground(progress);
    this.inline.stuck.delete(id);
  }

  /** At start-up: levels those that are near the head, so that the first read is complete. */
  async levelNearOnes(): Promise<void> {
    for (const projection of this.catalog.inlineProjections) {
      for (;;) {
        const [state] = await this.checkpoints.states([projection]);
        if (!state || state.halted || state.retryInMs > 0) break;
        if (state.phase === 'finished') {
          throw new Error(
            `The projector "${projection.name}" has finished. Raise its version to make it inline.`,
          );
        }
        const lag = state.head - state.position;
        if (lag > CATCH_UP_LIMIT || this.inline.stuck.has(projection.id)) break;
        if (state.phase === 'active') {
          if (lag > 0) await this.level(state);
          break;
        }
        // `blocked` means that another instance is starting too, and is doing the same.
        if ((await this.runner.runBatch(projection)).result === 'failed') break;
      }
    }
  }
}
