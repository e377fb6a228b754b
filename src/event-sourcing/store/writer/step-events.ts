import { decodeEvent } from '../../events/event-codec.js';
import { withFallbacks } from '../../events/personal-fields.js';
import { type Keys, sealFields } from '../keys/sealed.js';
import { rowTextOf } from '../reads/event-rows.js';
import type { AppendedEvent, Caller } from './entry.js';
import type { StampedEvent, Unsealed } from './stamp-events.js';

/** The events of one step. Neither the log nor inline code gets them before they are sealed. */
export class StepEvents {
  readonly events: AppendedEvent[] = [];
  private readonly rows: string[] = [];
  private taken = 0;
  private readonly unsealed: [index: number, event: Unsealed][] = [];

  /** Whether there are rows to take, none of which waits for a key. */
  get hasSealedRows(): boolean {
    return this.rows.length > this.taken && this.unsealed.length === 0;
  }

  /** The rows that were added since the last call. */
  takeRows(): string[] {
    const rows = this.rows.slice(this.taken);
    this.taken = this.rows.length;
    return rows;
  }

  add({ record, row, personal }: StampedEvent, caller: Caller): void {
    if (personal) this.unsealed.push([this.rows.length, personal]);
    this.rows.push(personal ? '' : row);
    this.events.push({ record, caller });
  }

  seal(keys: Keys): void {
    for (const [index, { stored, fields }] of this.unsealed) {
      this.rows[index] = rowTextOf({ ...stored, data: sealFields(stored.data, fields, keys) });
      const erased = fields.filter(({ subject }) => keys.get(subject) === null);
      if (erased.length === 0) continue;
      const data = withFallbacks(stored.data, erased);
      const record = decodeEvent({ ...stored, data });
      this.events[index] = { record, caller: (this.events[index] as AppendedEvent).caller };
    }
  }
}
