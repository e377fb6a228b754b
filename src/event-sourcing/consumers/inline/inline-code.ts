import { Injectable } from '@nestjs/common';
import { DURABLE, handledEventsOf, INLINE, type InlineOptions } from '../../bus/delivery.js';
import { MiddlewareChain } from '../../bus/middleware.js';
import { Database } from '../../database/database.js';
import { Providers } from '../../kernel/discovery.js';
import { typesUnder } from '../../events/event-types.js';
import { EventLog } from '../../store/reads/event-log.js';
import { WriterExtensions } from '../../store/writer/writer-extensions.js';
import { Checkpoints } from '../checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../consumer-catalog.js';
import { type InlineHandler, InlineStage } from './inline-stage.js';

/** Registers inline projectors and handlers with the writer. */
@Injectable()
export class InlineCode {
  /** Projectors that failed while the writer caught them up. It leaves that to the background. */
  readonly stuck = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly checkpoints: Checkpoints,
    private readonly catalog: ConsumerCatalog,
    private readonly providers: Providers,
    private readonly extensions: WriterExtensions,
  ) {}

  register(): void {
    const projections = this.catalog.projections.filter(({ kind }) => kind === 'inline-projector');
    const handlers = this.handlersByType();
    if (projections.length === 0 && handlers.size === 0) return;
    const { database, log, checkpoints, stuck } = this;
    const parts = {
      dataSource: database.dataSource,
      tenancy: database.options.tenancy,
      log,
      checkpoints,
      stuck,
      projections,
      handlers,
    };
    this.extensions.addParticipant(
      'inline consumers',
      (transaction) => new InlineStage(transaction, parts),
    );
  }

  private handlersByType(): Map<string, InlineHandler[]> {
    const byType = new Map<string, InlineHandler[]>();
    const chain = new MiddlewareChain('event', this.providers);
    const marked = this.providers
      .marked<InlineOptions, InlineHandler>(INLINE)
      .sort((a, b) => (a.mark.order ?? 0) - (b.mark.order ?? 0));
    for (const { instance } of marked) {
      if (Reflect.hasMetadata(DURABLE, instance.constructor)) {
        throw new Error(`${instance.constructor.name} cannot be both @Inline and @Durable.`);
      }
      for (const { name } of typesUnder(handledEventsOf(instance))) {
        byType.set(name, [...(byType.get(name) ?? []), chain.around(instance)]);
      }
    }
    return byType;
  }
}
