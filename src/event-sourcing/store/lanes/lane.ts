import { MoreThan } from 'typeorm';
import {
  derive,
  internalContext,
  replaceContext,
  withClaim,
} from '../../kernel/message-context.js';
import type { Database } from '../../database/database.js';
import { DomainError } from '../../kernel/refusals.js';
import { LaneRefusalRow, LaneRow } from '../schema/store-entities.js';
import type { Writer } from '../writer/writer.js';
import { LanePlace, Turnstile } from './turnstile.js';

/** Why an entry of a lane was refused. */
export interface LaneRefusal {
  readonly sequence: number;
  readonly line?: number;
  readonly code: string;
  readonly message: string;
}

/** A committed entry of a lane: applied, unless it has a refusal. */
export interface LaneOutcome {
  readonly refusal?: Pick<LaneRefusal, 'code' | 'message'>;
}

const PAGE_SIZE = 1_000;

/** Keeps many commands in flight, yet applies them one by one in order, and each once. */
export class Lane {
  /** How many entries were committed when the lane was opened. Resume with the next. */
  readonly cursor: number;
  /** Whether `finish` had been called when the lane was opened. */
  readonly finished: boolean;
  private readonly name: string;
  private readonly turnstile: Turnstile;
  private submitted: number;

  /** @internal */
  constructor(
    row: LaneRow,
    private readonly tenant: string | undefined,
    private readonly database: Database,
    private readonly writer: Writer,
  ) {
    this.name = row.name;
    this.cursor = this.submitted = row.cursor;
    this.finished = row.finished;
    this.turnstile = new Turnstile(row.cursor + 1);
  }

  /**
   * Takes the next place and runs `work` at once. The work sends one command, or throws a
   * `DomainError`. A refusal is stored with `line`; any other error fails this call and all later ones.
   */
  async submit(work: () => unknown, options: { line?: number } = {}): Promise<LaneOutcome> {
    const place = new LanePlace(this.name, ++this.submitted, options.line, this.turnstile);
    const { tenant = internalContext().tenant } = this;
    const context = withClaim(derive(internalContext(), { tenant }), LanePlace, place);
    let thrown: { error: unknown } | undefined;
    try {
      await replaceContext(context, work);
    } catch (error) {
      thrown = { error };
    }
    try {
      // Work that never reached the writer must still take its turn and move the cursor.
      await (place.write ?? this.takeTurn(place, thrown));
      if (thrown && !(thrown.error instanceof DomainError)) throw thrown.error;
      return {};
    } catch (error) {
      if (!(error instanceof DomainError)) {
        this.turnstile.halt(place.sequence, error);
        throw error;
      }
      return { refusal: { code: error.code, message: error.message } };
    }
  }

  /** Marks the lane as complete. Call it after every `submit` has resolved. */
  async finish(): Promise<void> {
    await this.database.repository(LaneRow).update({ name: this.name }, { finished: true });
  }

  /** The refusals of all runs of this lane, in order. */
  async *refusals(): AsyncIterable<LaneRefusal> {
    for (let after: number | undefined = 0; after !== undefined;) {
      const page: LaneRefusalRow[] = await this.database.repository(LaneRefusalRow).find({
        where: { lane: this.name, sequence: MoreThan(after) },
        order: { sequence: 'ASC' },
        take: PAGE_SIZE,
      });
      for (const { sequence, line, code, message } of page) {
        yield { sequence, line: line ?? undefined, code, message };
      }
      after = page[PAGE_SIZE - 1]?.sequence;
    }
  }

  private takeTurn(place: LanePlace, thrown: { error: unknown } | undefined): Promise<unknown> {
    const decide = (): object[] => {
      if (thrown) throw thrown.error;
      return [];
    };
    return replaceContext(withClaim({ tenant: this.tenant }, LanePlace, place), () =>
      this.writer.write({ folds: [], decide }),
    );
  }
}
