import { Clock } from '../../src/event-sourcing/index.js';

/** Stands still until a test moves `time`. */
export class HandClock extends Clock {
  time = Date.parse('2030-01-01T00:00:00Z');

  now() {
    return new Date(this.time);
  }

  in(ms: number) {
    return new Date(this.time + ms);
  }
}
