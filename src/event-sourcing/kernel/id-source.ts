import { randomUUID } from 'node:crypto';

/** The source of event ids and correlation ids. */
export abstract class IdSource {
  /** A UUID in lower case that has never been returned before. */
  abstract next(): string;
}

/** Where the random bits of a version 4 UUID go on after its version digit. */
const AFTER_VERSION = 15;

/**
 * Version 7 UUIDs (RFC 9562) start with the time, which keeps inserts at the right-hand edge of
 * their indexes. Within a millisecond they are in no order.
 */
export class TimeOrderedIds extends IdSource {
  private ms = NaN;
  private start = '';

  next(): string {
    const ms = Date.now();
    if (ms !== this.ms) {
      const hex = ms.toString(16).padStart(12, '0');
      this.ms = ms;
      this.start = `${hex.slice(0, 8)}-${hex.slice(8)}-7`;
    }
    return this.start + randomUUID().slice(AFTER_VERSION);
  }
}
