import { setImmediate as yieldToEventLoop, setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { messageOf } from '../../kernel/failures.js';
import { LogWatcher } from '../../store/reads/log-watcher.js';
import type { Checkpoint } from '../checkpoints/checkpoint.js';
import { Checkpoints } from '../checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../consumer-catalog.js';
import { ConsumerRegistration } from '../consumer-registration.js';
import { ConsumerFailed, UnknownConsumer, wrongState } from '../errors.js';
import type { Projection } from '../projectors/projection.js';
import { ProjectorRunner } from '../projectors/projector-runner.js';
import { TableInspector } from '../projectors/table-inspector.js';
import { compareTables, type TableComparison } from './compare-tables.js';
import { Swap } from './swap.js';

/** How far a copy has come. */
export interface RebuildProgress {
  readonly position: number;
  readonly head: number;
}

/** Options of `Rebuilds.rebuild`. `verify` takes the first two. */
export interface RebuildOptions {
  readonly onProgress?: (progress: RebuildProgress) => void;
  /** Stops after the running batch. A later rebuild resumes from there. */
  readonly signal?: AbortSignal;
  /** Discard an unfinished rebuild instead of resuming it: use it when the code has changed since. */
  readonly restart?: boolean;
  /** Leave out the events that an operator made the projector skip. */
  readonly keepSkipped?: boolean;
}

/** A rebuild that has been swapped in. */
export interface RebuildResult {
  readonly name: string;
  readonly position: number;
  /** The position that an interrupted rebuild had reached, or null. */
  readonly resumedFrom: number | null;
  /** How long the swap held its locks. */
  readonly swapMs: number;
}

/** A projector's live tables against a rebuild, at one position. */
export interface Verification {
  readonly name: string;
  readonly position: number;
  readonly identical: boolean;
  readonly tables: readonly TableComparison[];
}

/** Enough to outlast a lost connection; a bug fails the rebuild within seconds. */
const MAX_ATTEMPTS = 3;
const BLOCKED_PAUSE_MS = 50;
const MAX_SWAP_PAUSE_MS = 1_000;

/** Builds a projector's tables again beside the live ones, while reads and writes go on. */
@Injectable()
export class Rebuilds {
  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly registration: ConsumerRegistration,
    private readonly runner: ProjectorRunner,
    private readonly inspector: TableInspector,
    private readonly swap: Swap,
    private readonly watcher: LogWatcher,
  ) {}

  /** The names of this release's projectors. */
  get projectors(): string[] {
    return this.catalog.projections.map(({ name }) => name);
  }

  /** Fills a copy and swaps it in atomically. If it fails, the live tables stay as they were. */
  async rebuild(name: string, options: RebuildOptions = {}): Promise<RebuildResult> {
    const live = this.projectionNamed(name);
    const copy = await live.copy(this.database, 'rebuild');
    const left = await this.checkpointOf(copy);
    // An unfinished copy may have been made from the entities as they were before.
    const mayResume =
      left &&
      !left.halted &&
      !options.restart &&
      (await this.inspector.inspect([copy])).length === 0;
    const resumedFrom = mayResume ? left.position : null;
    if (resumedFrom === null) await this.startCopy(copy, live, options.keepSkipped ?? false);
    await this.fill(copy, options);
    await this.analyze(copy);
    for (let pauseMs = BLOCKED_PAUSE_MS, errors = 0; ;) {
      await this.fill(copy, options);
      const result = await this.swap.attempt(copy, live).catch((error: unknown) => {
        // If an event is to blame, the next fill finds and names it.
        if (++errors < MAX_ATTEMPTS) return 'behind' as const;
        throw error;
      });
      if (typeof result === 'object') {
        this.watcher.announce();
        await this.inspector.inspect([live]);
        return { name, position: result.position, resumedFrom, swapMs: Math.round(result.heldMs) };
      }
      if (result === 'busy') {
        await this.checkpoints.evictFrozenHolder(live.id);
        await sleep((pauseMs = Math.min(MAX_SWAP_PAUSE_MS, pauseMs * 2)));
      }
    }
  }

  /** Rebuilds aside and reports the rows that differ. It changes nothing, and holds up nobody. */
  async verify(
    name: string,
    options: Pick<RebuildOptions, 'onProgress' | 'signal'> = {},
  ): Promise<Verification> {
    const live = this.projectionNamed(name);
    if (live.tables.metadatas.length === 0) {
      throw wrongState(
        `The projector "${name}" keeps no table here, so there is nothing to compare.`,
      );
    }
    const copy = await live.copy(this.database, 'verify');
    await this.startCopy(copy, live, true);
    try {
      await this.fill(copy, options, (await this.checkpointOf(live))?.position);
      return await this.compare(copy, live);
    } finally {
      await this.registration.remove(copy.id, copy);
    }
  }

  private async startCopy(copy: Projection, live: Projection, keepSkipped: boolean): Promise<void> {
    await this.registration.remove(copy.id, copy);
    const { startAfter = 0, skipped = [] } = (await this.checkpointOf(live)) ?? {};
    const values = { startAfter, position: startAfter, skipped: keepSkipped ? skipped : [] };
    await this.registration.register([copy], values);
    await this.inspector.inspect([copy]);
  }

  private async fill(
    copy: Projection,
    { onProgress, signal }: RebuildOptions,
    upTo?: number,
  ): Promise<void> {
    for (;;) {
      signal?.throwIfAborted();
      const batch = await this.runner.runBatch(copy, { maxAttempts: MAX_ATTEMPTS, upTo });
      if (batch.result === 'moved') {
        onProgress?.({ position: batch.position, head: batch.head });
        if (batch.position >= batch.head) return;
        await yieldToEventLoop();
        continue;
      }
      const checkpoint = await this.checkpointOf(copy);
      if (!checkpoint) throw wrongState(`Another process has finished or removed "${copy.id}".`);
      if (checkpoint.halted === 'failed') {
        await this.registration.remove(copy.id, copy);
        const cause = batch.result === 'failed' ? batch.error : checkpoint.error;
        throw new ConsumerFailed(
          `Replaying "${copy.name}" failed at position ${checkpoint.failedPosition ?? checkpoint.position}, and its live tables are unchanged: ${messageOf(cause)}`,
          { cause },
        );
      }
      await sleep(BLOCKED_PAUSE_MS);
    }
  }

  /** One snapshot holds the live rows with their checkpoint; the copy is brought to it there. */
  private compare(copy: Projection, live: Projection): Promise<Verification> {
    return this.database.transaction(
      async (tx) => {
        const { position } = await this.checkpoints.repository(tx).findOneByOrFail({ id: live.id });
        await tx.script('SAVEPOINT unchanged');
        for (;;) {
          const from = await this.checkpoints.claim(tx, copy.id);
          if (!from) throw wrongState(`Another process is verifying "${live.name}".`);
          if (from.position >= position) break;
          await this.runner.project(tx, copy, from, position, { most: Infinity });
        }
        const tables: TableComparison[] = [];
        for (const metadata of live.tables.metadatas) {
          const rebuilt = copy.tables.view.getMetadata(metadata.target);
          tables.push(await compareTables(this.database.managerOn(tx), metadata, rebuilt));
        }
        // This snapshot may be older than an erasure, so nothing that it wrote may commit.
        await tx.script('ROLLBACK TO unchanged');
        return {
          name: live.name,
          position,
          identical: tables.every(({ differing }) => differing === 0),
          tables,
        };
      },
      { mode: 'ISOLATION LEVEL REPEATABLE READ' },
    );
  }

  /** Queries must not meet the new tables before the planner has statistics of them. */
  private async analyze({ tables }: Projection): Promise<void> {
    if (tables.paths.length === 0) return;
    await this.database.transaction((tx) => tx.script(`ANALYZE ${tables.paths.join(', ')}`));
  }

  private async checkpointOf({ id }: Projection): Promise<Checkpoint | undefined> {
    return (await this.checkpoints.find({ where: { id } }))[0];
  }

  private projectionNamed(name: string): Projection {
    const found = this.catalog.projections.find((one) => one.name === name || one.id === name);
    if (!found) throw new UnknownConsumer(name, this.projectors, 'projector');
    return found;
  }
}
