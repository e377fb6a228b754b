import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';

export interface Marked<Mark, Instance> {
  readonly instance: Instance;
  readonly mark: Mark;
}

/** Finds the application's providers whose class carries a decorator of the toolkit. */
@Injectable()
export class Providers {
  constructor(private readonly discovery: DiscoveryService) {}

  /** In the order in which their modules list them. */
  marked<Mark, Instance extends object = object>(key: symbol | string): Marked<Mark, Instance>[] {
    const found = new Map<Instance, Mark>();
    for (const wrapper of this.discovery.getProviders()) {
      const instance = wrapper.instance as Instance | null | undefined;
      const type: unknown = typeof instance === 'object' ? instance?.constructor : undefined;
      if (!instance || typeof type !== 'function') continue;
      const mark = Reflect.getMetadata(key, type) as Mark | undefined;
      if (mark === undefined) continue;
      if (!wrapper.isDependencyTreeStatic()) {
        throw new Error(
          `${type.name} must be a singleton, but it or a dependency is request-scoped. Use currentContext() instead.`,
        );
      }
      found.set(instance, mark);
    }
    return [...found].map(([instance, mark]) => ({ instance, mark }));
  }
}
