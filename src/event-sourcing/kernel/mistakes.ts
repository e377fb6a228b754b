import { Injectable, Logger } from '@nestjs/common';
import { ResolvedOptions } from './options.js';

/** Reports mistakes in an application's code in spite of which it may be working. */
@Injectable()
export class Mistakes {
  private readonly logger = new Logger('EventSourcing');
  private readonly warned = new Set<string>();

  constructor(private readonly options: ResolvedOptions) {}

  /** Throws under `strict`, and otherwise warns. Each message names a mistake and its cure. */
  report(...messages: readonly string[]): void {
    if (this.options.strict && messages.length > 0) {
      throw new Error([...new Set(messages)].join('\n'));
    }
    for (const message of messages) this.warn(message);
  }

  /** Warns once of each message, also under `strict`: for what may well be meant. */
  warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.logger.warn(message);
  }
}
