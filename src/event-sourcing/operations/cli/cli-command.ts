import type { Writable } from 'node:stream';
import { Injectable, type Type } from '@nestjs/common';
import { noteMistakes } from '../../kernel/mistakes.js';
import {
  BOOLEAN,
  list,
  NAMES,
  OBJECT,
  optionMistakes,
  type Rules,
  TEXT,
} from '../../kernel/option-rules.js';

/** One option of a command, in commander's notation, such as `--limit <count>`. */
export interface CliOption {
  flags: string;
  description: string;
  defaultValue?: string | boolean;
  choices?: readonly string[];
  /** May be given several times; the command gets a list. */
  repeatable?: boolean;
}

/** Options of `@CliCommand`. */
export interface CliCommandOptions {
  /** One word, or a group and a word, such as `consumers status`. */
  name: string;
  description: string;
  /** In commander's notation: `<required>`, `[optional]`, `[several...]`. */
  arguments?: readonly string[];
  /** Every command also takes `--json` and `--yes`. */
  options?: readonly CliOption[];
  /** Start the toolkit without touching the database: no migration, checkpoint or consumer. */
  dormant?: boolean;
}

/** An output stream, with a terminal's fields if it is one. */
export type CliStream = Writable & { isTTY?: boolean; columns?: number };

/** A progress bar, which `CliCall.progress` starts. */
export interface CliProgress {
  /** `total` replaces the one before, for work that grows. */
  update(done: number, total?: number): void;
  stop(): void;
}

/**
 * A command's whole view of its caller. A command may run inside another process than the one that
 * the user started, so it never uses `process.stdout`, `process.cwd()` or `process.exit()`.
 */
export interface CliCall {
  readonly args: string[];
  readonly options: Record<string, unknown>;
  readonly json: boolean;
  /** The folder against which the caller's relative paths resolve. */
  readonly cwd: string;
  /** Aborted by Ctrl-C, or when the caller goes away. */
  readonly signal: AbortSignal;
  readonly stdout: CliStream;
  readonly stderr: CliStream;
  /** Prints a line for people: on standard output, or on standard error under `--json`. */
  say(text: string): void;
  /** Returns when the user agrees or gave `--yes`, and throws otherwise. */
  confirm(question: string): Promise<void>;
  /** Shows progress on standard error. Without a total it only counts. */
  progress(label: string, total?: number): CliProgress;
}

/** What a `@CliCommand` provider implements. */
export interface CliRunnable {
  /** The result is what `--json` prints. A thrown error is printed, and the exit code is not 0. */
  run(call: CliCall): Promise<unknown>;
}

const RULES: Rules<CliCommandOptions> = {
  name: { ...TEXT, required: true },
  description: TEXT,
  arguments: NAMES,
  options: list('objects with flags and a description', OBJECT.accepts),
  dormant: BOOLEAN,
};

const declarations = new WeakMap<object, CliCommandOptions>();

/** Declares a provider as a command of the application's command line. */
export function CliCommand(options: CliCommandOptions): (target: Type<CliRunnable>) => void {
  return (target) => {
    const mistakes = optionMistakes(`@CliCommand on ${target.name}`, options, RULES);
    if (mistakes.length > 0) noteMistakes(mistakes, target);
    declarations.set(target, options);
    Injectable()(target);
  };
}

export function cliDeclarationOf(provider: object): CliCommandOptions | undefined {
  return declarations.get(provider);
}
