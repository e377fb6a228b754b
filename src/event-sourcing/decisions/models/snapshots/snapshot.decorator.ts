import 'reflect-metadata';
import { noteMistakes } from '../../../kernel/mistakes.js';
import {
  ANY,
  assertParentheses,
  optionMistakes,
  type Rules,
} from '../../../kernel/option-rules.js';
import type { Model, ModelClass } from '../model.js';

/** Options of `@Snapshot`. */
export interface SnapshotOptions {
  /** Raise it when an `@On` method or an upcaster changes, and older snapshots are dropped. Default: 1. */
  readonly version?: number;
  /** A load that applies this many events stores a new snapshot. Default: 100. */
  readonly every?: number;
}

export interface SnapshotPolicy extends Required<SnapshotOptions> {
  readonly name: string;
}

const POLICY = Symbol('rollbook.snapshot');
const RULES: Rules<SnapshotOptions> = { version: ANY, every: ANY };

/**
 * Stores a model's fields under this name, so that a load applies only the events since. A snapshot
 * is ignored and replaced when its version, the model's query, the model's starting fields or the
 * store's epoch differ, or when its checksum fails. None is written inside a transaction.
 */
export function Snapshot(name: string, options: SnapshotOptions = {}): (type: ModelClass) => void {
  assertParentheses('Snapshot', name);
  noteMistakes(optionMistakes(`@Snapshot('${name}')`, options, RULES));
  const { version = 1, every = 100 } = options;
  if (typeof name !== 'string' || !/^[A-Za-z][\w.-]{0,99}$/.test(name)) {
    throw new Error(
      `The snapshot name "${name}" must start with a letter and hold up to 100 letters, digits and ". - _".`,
    );
  }
  if (![version, every].every((value) => Number.isSafeInteger(value) && value > 0)) {
    throw new Error(`The "version" and "every" of snapshot "${name}" must be positive integers.`);
  }
  return (type) => Reflect.defineMetadata(POLICY, { name, version, every }, type);
}

export function snapshotPolicyOf(model: Model): SnapshotPolicy | undefined {
  return Reflect.getMetadata(POLICY, model.constructor) as SnapshotPolicy | undefined;
}
