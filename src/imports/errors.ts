import { DomainError } from '../event-sourcing/index.js';

/** An option with which the file could be read. The console asks for it in its own words. */
export interface Remedy {
  readonly option: 'encoding' | 'dateOrder' | 'column';
  /** How to give the option on the command line. */
  readonly advice: string;
  readonly missing?: readonly string[];
  readonly found?: readonly string[];
}

/** The file as a whole cannot be read with certainty. Raised before any row is applied. */
export class UnreadableFile extends DomainError {
  constructor(
    readonly fault: string,
    readonly remedy?: Remedy,
  ) {
    const { advice, ...needs } = remedy ?? {};
    super('unreadable_file', advice ? `${fault} ${advice}` : fault, {
      kind: 'invalid',
      details: remedy && { fault, ...needs },
    });
  }
}

/** No such import is on record, or its refused rows are not. */
export class ImportNotFound extends DomainError {
  constructor(message: string) {
    super('import_not_found', message, { kind: 'not_found' });
  }
}

export class StoreNotEmpty extends DomainError {
  constructor() {
    super(
      'store_not_empty',
      'The store already holds events, and the demo only fills an empty one. Point DATA_DIR or DATABASE_URL at a new store.',
    );
  }
}

export class Interrupted extends Error {
  constructor(rowsDone: number) {
    super(`Interrupted after ${rowsDone} rows. Run the same command again to resume.`);
  }
}

export class ImportRunning extends DomainError {
  constructor() {
    super('import_running', 'This file is already being imported. Wait for that to finish.');
  }
}
