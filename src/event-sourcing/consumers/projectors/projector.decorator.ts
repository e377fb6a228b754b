import { Injectable } from '@nestjs/common';
import {
  type EntityDefinition,
  excludeFromSchemaSync,
} from '../../database/internals/entity-view.js';
import type { DocumentCollection } from '../documents/document-collection.js';
import type { BatchContext } from './projection-context.js';

/** Options of `@Projector`. */
export interface ProjectorOptions {
  /** Raise it when the tables or their meaning change: each version has its own. Default: 1. */
  readonly version?: number;
  /** The entities that it alone writes. The engine creates their tables. */
  readonly entities?: readonly EntityDefinition[];
  /** The document collections that it alone writes. */
  readonly documents?: readonly DocumentCollection[];
  /** Project in the writer's transaction instead of the background. Default: false. */
  readonly inline?: boolean;
  /** `beginning` (the default), `now`, or `once`: replay history, then finish. */
  readonly start?: 'beginning' | 'now' | 'once';
}

/** Methods that a projector may have. Each runs inside the transaction, except `rollbackBatch`. */
export interface ProjectorHooks {
  /**
   * After its tables are created: at first, and for each rebuild. Columns and indexes that it adds
   * do not count as differences from the entity.
   */
  setUp?(context: BatchContext): unknown;
  /** When it is retired, and before a copy that is not used is dropped: see `context.target`. */
  tearDown?(context: BatchContext): unknown;
  /** Before it starts to work through history. */
  beforeReplay?(context: BatchContext): unknown;
  /** When a replay has reached the head. */
  afterReplay?(context: BatchContext): unknown;
  /** Before the first event of a transaction. */
  beginBatch?(context: BatchContext): unknown;
  /** Just before the checkpoint commits. Write to an outside store here: at least once. */
  commitBatch?(context: BatchContext): unknown;
  /** After a batch that had begun has failed. Its events will come again. */
  rollbackBatch?(): unknown;
}

export interface ProjectorMark extends ProjectorOptions {
  readonly name: string;
}

export const PROJECTOR = Symbol('rollbook.projector');

/** Marks a provider whose `@On` methods keep a read model. */
export function Projector(name: string, options: ProjectorOptions = {}): ClassDecorator {
  return (projectorClass) => {
    Injectable()(projectorClass);
    // A list that is not as its type says is reported at start-up.
    if (Array.isArray(options.entities)) options.entities.forEach(excludeFromSchemaSync);
    Reflect.defineMetadata(PROJECTOR, { ...options, name }, projectorClass);
  };
}
