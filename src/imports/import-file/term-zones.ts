import { Injectable } from '@nestjs/common';
import type { Row } from '../reading/row-reader.js';

/** The terms that are defined when an import starts. */
export interface KnownTerms {
  readonly ids: readonly string[];
  /** The zone of the term that a row names, or of its course's. */
  readonly zoneOf: (row: Row) => string | undefined;
}

/** Looks the terms up once for a file, since a row must not wait for a read. */
@Injectable()
export class TermZones {
  load(): Promise<KnownTerms> {
    return Promise.resolve({ ids: [], zoneOf: () => undefined });
  }
}
