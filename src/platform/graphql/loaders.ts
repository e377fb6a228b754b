import { Context } from '@nestjs/graphql';
import DataLoader from 'dataloader';
import { PAGE_SIZE } from './paging.js';

type Batch<Value> = (ids: readonly string[]) => Promise<readonly Value[]>;

/** The DataLoaders of one operation. Nothing is shared between operations, or between callers. */
export class Loaders {
  private readonly byName = new Map<string, DataLoader<string, unknown>>();

  /**
   * Gathers the ids asked for under one name and with the same arguments into one call of `batch`,
   * which answers in their order.
   */
  load<Value>(name: string, id: string, batch: Batch<Value>, args?: object): Promise<Value> {
    const key = args ? `${name} ${JSON.stringify(args)}` : name;
    let loader = this.byName.get(key);
    if (!loader) {
      loader = new DataLoader<string, unknown>(batch, { maxBatchSize: PAGE_SIZE.max });
      this.byName.set(key, loader);
    }
    return loader.load(id) as Promise<Value>;
  }
}

/** Gives a resolver's parameter the operation's {@link Loaders}. */
export function WithLoaders(): ParameterDecorator {
  return Context('loaders');
}

export function operationContext(): { loaders: Loaders } {
  return { loaders: new Loaders() };
}
