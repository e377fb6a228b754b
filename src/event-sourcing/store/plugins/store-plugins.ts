import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { PossibleTags } from '../../events/possible-tags.js';
import { Providers } from '../../kernel/discovery.js';
import { checkOwnMetadata } from '../../events/metadata.js';
import { Mistakes } from '../../kernel/mistakes.js';
import { EventLog } from '../reads/event-log.js';
import { type AppendResult, Effect, type WriteRequest } from '../writer/write.js';
import { WriterExtensions } from '../writer/writer-extensions.js';
import {
  STORE_PLUGIN,
  type StoreHooks,
  type StorePluginOptions,
} from './store-plugin.decorator.js';

type Having<Hook extends keyof StoreHooks> = StoreHooks & Required<Pick<StoreHooks, Hook>>;

const HOOKS: readonly (keyof StoreHooks)[] = [
  'aroundAppend',
  'beforeAppend',
  'enrich',
  'afterCommit',
  'afterRollback',
  'afterRead',
];

/** Connects the application's plugins to the writer and the log. A hook that nobody has costs nothing. */
@Injectable()
export class StorePlugins implements OnModuleInit {
  private readonly logger = new Logger(StorePlugins.name);
  private plugins: StoreHooks[] = [];

  constructor(
    private readonly providers: Providers,
    private readonly extensions: WriterExtensions,
    private readonly log: EventLog,
    private readonly tags: PossibleTags,
    private readonly mistakes: Mistakes,
  ) {}

  onModuleInit(): void {
    const { extensions } = this;
    this.plugins = this.providers
      .marked<StorePluginOptions, StoreHooks>(STORE_PLUGIN)
      .sort((a, b) => (a.mark.order ?? 0) - (b.mark.order ?? 0))
      .map(({ instance }) => instance);
    for (const { constructor } of this.plugins.filter(
      (one) => !HOOKS.some((hook) => hook in one),
    )) {
      this.mistakes.report(
        `The plugin ${constructor.name} has no hook. The hooks are: ${HOOKS.join(', ')}.`,
      );
    }
    const around = this.having('aroundAppend');
    const before = this.having('beforeAppend');
    if (around.length + before.length > 0) {
      extensions.around = (request, write): Promise<AppendResult> =>
        writeThrough(around, before, request, write);
    }
    for (const plugin of this.having('enrich')) {
      extensions.enrichers.push((event) => {
        const more = synchronous(plugin, 'enrich', plugin.enrich(event));
        if (more?.metadata) checkOwnMetadata(more.metadata);
        if (more) this.tags.checkEnrichment(plugin, more);
        return more;
      });
    }
    for (const plugin of this.having('afterCommit')) {
      extensions.afterCommit.push(({ events }) => {
        const records = events.map(({ record }) => record);
        if (records.length > 0) this.observe(plugin, () => plugin.afterCommit(records));
      });
    }
    for (const plugin of this.having('afterRollback')) {
      extensions.afterRollback.push((records, error) =>
        this.observe(plugin, () => plugin.afterRollback(records, error)),
      );
    }
    for (const plugin of this.having('afterRead')) {
      this.log.afterRead.push((events) => this.observe(plugin, () => plugin.afterRead(events)));
    }
  }

  private having<Hook extends keyof StoreHooks>(hook: Hook): Having<Hook>[] {
    return this.plugins.filter((plugin) => hook in plugin) as Having<Hook>[];
  }

  /** What has happened cannot be undone by a hook, so nobody waits for it and its error is only logged. */
  private observe(plugin: object, hook: () => unknown): void {
    new Promise((resolve) => resolve(hook())).catch((error: unknown) => {
      this.logger.error(
        `A hook of ${plugin.constructor.name} failed.`,
        (error as Error | null)?.stack,
      );
    });
  }
}

function writeThrough(
  around: readonly Having<'aroundAppend'>[],
  before: readonly Having<'beforeAppend'>[],
  request: WriteRequest,
  write: (request: WriteRequest) => Promise<AppendResult>,
): Promise<AppendResult> {
  const append = { events: [] as readonly object[] };
  const decide: WriteRequest['decide'] = (states, now) => {
    const decided = request.decide(states, now);
    append.events = Object.freeze(decided.filter((item) => !(item instanceof Effect)));
    for (const plugin of append.events.length > 0 ? before : []) {
      synchronous(plugin, 'beforeAppend', plugin.beforeAppend(append.events));
    }
    return decided;
  };
  let written = false;
  const from = async (index: number): Promise<AppendResult> => {
    const plugin = around[index];
    if (plugin) return plugin.aroundAppend(append, () => from(index + 1));
    if (written) throw new Error('A store plugin called next() twice for one write.');
    written = true;
    return write({ ...request, decide });
  };
  return from(0);
}

/** An async hook would let the write through before it had decided. */
function synchronous<Result>(plugin: object, hook: string, result: Result): Result {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return result;
  Promise.resolve(result).catch(() => undefined);
  throw new TypeError(`${plugin.constructor.name}.${hook} must be synchronous.`);
}
