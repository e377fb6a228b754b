import { Injectable } from '@nestjs/common';
import { DURABLE, type DurableMark } from '../bus/delivery.js';
import { MiddlewareChain } from '../bus/middleware.js';
import { Database } from '../database/database.js';
import { Providers } from '../kernel/discovery.js';
import { checkConsumerName } from './checkpoints/checkpoint.js';
import { type DurableConsumer, durableHandlerOf } from './durable/durable-consumer.js';
import { Projection } from './projectors/projection.js';
import {
  PROJECTOR,
  type ProjectorHooks,
  type ProjectorMark,
} from './projectors/projector.decorator.js';

export type Consumer = Projection | DurableConsumer;

/** The consumers that this release has code for. */
@Injectable()
export class ConsumerCatalog {
  readonly projections: Projection[] = [];
  readonly durables: DurableConsumer[] = [];

  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
  ) {}

  get all(): Consumer[] {
    return [...this.projections, ...this.durables];
  }

  get inlineProjections(): Projection[] {
    return this.projections.filter(({ kind }) => kind === 'inline-projector');
  }

  /** Finds the decorated providers, and binds the projectors' entities to their tables. */
  async discover(): Promise<void> {
    const owners = new Map<string, string>();
    for (const { instance, mark } of this.providers.marked<ProjectorMark, ProjectorHooks>(
      PROJECTOR,
    )) {
      this.assertUnused(mark.name);
      const projection = await Projection.of(this.database, instance, mark);
      for (const { tableName } of projection.tables.metadatas) {
        const table = tableName.replace(/_v\d+$/, '');
        const owner = owners.get(table);
        if (owner)
          throw new Error(`The projectors "${owner}" and "${mark.name}" both keep ${table}.`);
        owners.set(table, mark.name);
      }
      this.projections.push(projection);
    }
    const chain = new MiddlewareChain('event', this.providers);
    for (const { instance, mark } of this.providers.marked<DurableMark>(DURABLE)) {
      this.addDurable(durableHandlerOf(instance, mark, chain));
    }
  }

  /** For other parts of the toolkit, before the checkpoints are registered. */
  addDurable(consumer: DurableConsumer): void {
    checkConsumerName(consumer.name);
    this.assertUnused(consumer.name);
    this.durables.push(consumer);
  }

  private assertUnused(name: string): void {
    if (this.all.some((consumer) => consumer.name === name)) {
      throw new Error(
        `Two consumers are named "${name}". Give each its own name, and list it in one module.`,
      );
    }
  }
}
