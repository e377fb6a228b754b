import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';

export interface Marked<Mark, Instance> {
  readonly instance: Instance;
  readonly mark: Mark;
}

/** One provider of the application. That of a request has an instance with no fields. */
export interface Found {
  readonly token: unknown;
  readonly type: abstract new (...args: never[]) => object;
  readonly instance: object;
  readonly isSingleton: boolean;
}

/** Finds the application's providers whose class carries a decorator of the toolkit. */
@Injectable()
export class Providers {
  constructor(private readonly discovery: DiscoveryService) {}

  /** Each once, in the order in which their modules list them. */
  all(): Found[] {
    const found = new Map<object, Found>();
    for (const wrapper of this.discovery.getProviders()) {
      const instance = wrapper.instance as object | null | undefined;
      const type: unknown = typeof instance === 'object' ? instance?.constructor : undefined;
      if (!instance || typeof type !== 'function' || found.has(instance)) continue;
      const isSingleton = wrapper.isDependencyTreeStatic();
      found.set(instance, {
        token: wrapper.token,
        type: type as Found['type'],
        instance,
        isSingleton,
      });
    }
    return [...found.values()];
  }

  /** Those whose class has metadata under this key, in the same order. */
  marked<Mark, Instance extends object = object>(key: symbol | string): Marked<Mark, Instance>[] {
    return this.all().flatMap(({ type, instance, isSingleton }) => {
      const mark = Reflect.getMetadata(key, type) as Mark | undefined;
      if (mark === undefined) return [];
      if (isSingleton) return { instance: instance as Instance, mark };
      throw new Error(
        `${type.name} must be a singleton, but it or a dependency is request-scoped. Use currentContext() instead.`,
      );
    });
  }
}
