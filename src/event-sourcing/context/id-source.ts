import { v7 } from 'uuid';

/** The source of event ids and correlation ids. */
export abstract class IdSource {
  /** A UUID in lower case that has never been returned before. */
  abstract next(): string;
}

/** Version 7 UUIDs grow with time, which keeps inserts at the right-hand edge of their indexes. */
export class TimeOrderedIds extends IdSource {
  next(): string {
    return v7();
  }
}
