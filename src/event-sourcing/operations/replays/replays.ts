import { type BeforeApplicationShutdown, Injectable, Logger } from '@nestjs/common';
import { UnknownConsumer } from '../../consumers/errors.js';
import {
  type RebuildOptions,
  type RebuildProgress,
  type RebuildResult,
  Rebuilds,
  type Verification,
} from '../../consumers/rebuilds/rebuilds.js';
import { messageOf } from '../../kernel/failures.js';
import { EventReader } from '../../store/reads/event-reader.js';
import type { Replay, ReplayKind, ReplayReport, ReplayStatus } from './replay.js';
import { ReplayRecords } from './replay-records.js';

const REPORT_INTERVAL_MS = 1_000;

interface Results {
  rebuild: RebuildResult;
  verify: Verification;
}

export interface ProjectorReplays {
  readonly name: string;
  readonly rebuild: Replay | null;
  readonly verification: Replay | null;
}

/** Runs rebuilds and verifications so that any instance can tell how they stand. */
@Injectable()
export class Replays implements BeforeApplicationShutdown {
  private readonly logger = new Logger('Replays');
  private readonly stopping = new AbortController();
  private readonly background = new Set<Promise<unknown>>();

  constructor(
    private readonly rebuilds: Rebuilds,
    private readonly records: ReplayRecords,
    private readonly reader: EventReader,
  ) {}

  get projectors(): string[] {
    return this.rebuilds.projectors;
  }

  assertKnown(name: string): void {
    const { projectors } = this;
    if (!projectors.includes(name)) throw new UnknownConsumer(name, projectors, 'projector');
  }

  async of(name: string): Promise<ProjectorReplays> {
    this.assertKnown(name);
    const rebuild = await this.records.latest(name, 'rebuild');
    return { name, rebuild, verification: await this.records.latest(name, 'verify') };
  }

  /** Runs one to its end. It does not wait for a run that seems alive: that may just have been killed. */
  async run<Kind extends ReplayKind>(
    name: string,
    kind: Kind,
    options: RebuildOptions,
  ): Promise<Results[Kind]> {
    const report = await this.firstReport(name);
    const token = (await this.records.open(name, kind, report, true)) as string;
    return (await this.follow(token, name, kind, report, options)) as Results[Kind];
  }

  /** Starts one in the background, unless one is running. */
  async start(name: string, kind: ReplayKind, options: RebuildOptions = {}): Promise<void> {
    const report = await this.firstReport(name);
    const token = await this.records.open(name, kind, report, false);
    if (!token) return;
    const { signal } = this.stopping;
    const run = this.follow(token, name, kind, report, { ...options, signal })
      .catch((error: unknown) => this.logger.warn(`${kind} of "${name}": ${messageOf(error)}`))
      .finally(() => this.background.delete(run));
    this.background.add(run);
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping.abort(new Error('The instance stopped.'));
    await Promise.all(this.background);
  }

  private async firstReport(name: string): Promise<ReplayReport> {
    this.assertKnown(name);
    const head = await this.reader.head();
    return { position: 0, head, perSecond: null, secondsLeft: null, result: null, error: null };
  }

  private async follow(
    token: string,
    name: string,
    kind: ReplayKind,
    report: ReplayReport,
    options: RebuildOptions,
  ): Promise<Results[ReplayKind]> {
    const paceAt = paceMeter();
    const onProgress = (progress: RebuildProgress): void => {
      report = { ...report, ...progress, ...paceAt(progress) };
      options.onProgress?.(progress);
    };
    // A report that is lost must not fail the replay itself.
    const save = (status: ReplayStatus, ending?: Partial<ReplayReport>): Promise<void> =>
      this.records.update(token, status, { ...report, ...ending }).catch(() => undefined);
    const timer = setInterval(() => void save('running'), REPORT_INTERVAL_MS);
    try {
      const result = await this.rebuilds[kind](name, { ...options, onProgress });
      await save('succeeded', { result, position: result.position, head: result.position });
      return result;
    } catch (error) {
      await save(options.signal?.aborted ? 'interrupted' : 'failed', { error: messageOf(error) });
      throw error;
    } finally {
      clearInterval(timer);
    }
  }
}

function paceMeter(): (now: RebuildProgress) => Pick<ReplayReport, 'perSecond' | 'secondsLeft'> {
  let first: { position: number; at: number } | undefined;
  return ({ position, head }) => {
    const at = performance.now();
    first ??= { position, at };
    if (position === first.position) return { perSecond: null, secondsLeft: null };
    const rate = ((position - first.position) / (at - first.at)) * 1000;
    return { perSecond: Math.round(rate), secondsLeft: Math.ceil((head - position) / rate) };
  };
}
