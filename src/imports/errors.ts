import { DomainError } from '../event-sourcing/index.js';

/** The file as a whole cannot be read with certainty. Raised before any row is applied. */
export class UnreadableFile extends DomainError {
  constructor(message: string) {
    super('unreadable_file', message, { kind: 'invalid' });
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
