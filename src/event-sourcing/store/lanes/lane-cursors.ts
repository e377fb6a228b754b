import { DomainError } from '../../kernel/refusals.js';
import type { LaneRefusalRow } from '../schema/store-entities.js';
import type { Caller, Write, Outcome } from '../writer/write.js';
import type { Participant, WriterTransaction } from '../writer/participant.js';
import { LanePlace } from './turnstile.js';

/** An entry of a lane was not next: an earlier one failed, or another run has the same lane. */
export class LaneOutOfOrder extends Error {
  override readonly name = 'LaneOutOfOrder';

  constructor(lane: string, sequence: number) {
    super(
      `Write ${sequence} of lane "${lane}" is not next in line: an earlier entry failed, or another run is using the lane. Open it again to resume.`,
    );
  }
}

function placeOf(caller: Caller): LanePlace | undefined {
  return caller.context.claims?.get(LanePlace) as LanePlace | undefined;
}

/** Moves the cursors of lanes, and stores their refusals, in the transaction of the entries. */
export class LaneCursors implements Participant {
  private readonly cursors = new Map<string, number>();
  private readonly moved = new Set<string>();
  private readonly refusals: LaneRefusalRow[] = [];

  constructor(
    private readonly transaction: WriterTransaction,
    private readonly schema: string,
  ) {}

  read(writes: readonly Write[]): Promise<void> | undefined {
    let names: Set<string> | undefined;
    for (const { caller } of writes) {
      const place = placeOf(caller);
      if (place) (names ??= new Set()).add(place.lane);
    }
    return names && this.load([...names]);
  }

  beforeDecision(caller: Caller): Outcome | undefined {
    const place = placeOf(caller);
    if (!place || this.cursors.get(place.lane) === place.sequence - 1) return undefined;
    return { ok: false, error: new LaneOutOfOrder(place.lane, place.sequence) };
  }

  afterDecision(caller: Caller, outcome: Outcome): void {
    const place = placeOf(caller);
    if (!place || this.cursors.get(place.lane) !== place.sequence - 1) return;
    const { lane, sequence, line = null } = place;
    if (!outcome.ok) {
      if (!(outcome.error instanceof DomainError)) return;
      // A refusal may quote the very text that could not be stored.
      const message = Buffer.from(outcome.error.message).toString().replaceAll('\0', '\ufffd');
      this.refusals.push({ lane, sequence, line, code: outcome.error.code, message });
    }
    this.cursors.set(lane, sequence);
    this.moved.add(lane);
  }

  write(): void {
    const { tx } = this.transaction;
    for (const lane of this.moved) {
      const values = [lane, this.cursors.get(lane)];
      tx.send(`UPDATE ${this.schema}.lanes SET cursor = $2 WHERE name = $1`, values);
    }
    this.moved.clear();
    if (this.refusals.length === 0) return;
    tx.send(
      `INSERT INTO ${this.schema}.lane_refusals (lane, sequence, line, code, message)
       SELECT lane, sequence, line, code, message FROM json_to_recordset($1)
         AS (lane text, sequence int, line int, code text, message text)`,
      [JSON.stringify(this.refusals.splice(0))],
    );
  }

  private async load(names: readonly string[]): Promise<void> {
    const lanes = await this.transaction.tx.query<{ name: string; cursor: number }>(
      `SELECT name, cursor FROM ${this.schema}.lanes WHERE name = ANY($1) FOR NO KEY UPDATE`,
      [names],
    );
    for (const { name, cursor } of lanes) this.cursors.set(name, cursor);
  }
}
