import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { CommandTable } from '../scheduling/command-table.js';
import type { Caller, Outcome } from '../store/writer/entry.js';
import type { Participant, WriterTransaction } from '../store/writer/participant.js';
import { WriterExtensions } from '../store/writer/writer-extensions.js';
import { Erase } from './erase.js';
import { ERASED_TEXT, ErasureFence } from '../store/keys/erasure-fence.js';
import { Checkpoints } from '../consumers/checkpoints/checkpoints.js';
import { overwriteColumns } from '../consumers/projectors/personal-columns.js';
import { SubjectKeys } from '../store/keys/subject-keys.js';

/** Carries out each `erase` in the transaction of its write. */
@Injectable()
export class Erasures {
  constructor(
    private readonly database: Database,
    private readonly keys: SubjectKeys,
    private readonly fence: ErasureFence,
    private readonly checkpoints: Checkpoints,
    private readonly commands: CommandTable,
    private readonly extensions: WriterExtensions,
  ) {}

  register(): void {
    this.extensions.addParticipant('erasure', (transaction) => new Erasing(transaction, this));
  }

  async carryOut({ tx, now }: WriterTransaction, subjects: readonly string[]): Promise<void> {
    const { schema } = this.database;
    const removeTexts = (table: string, column = 'error'): void =>
      tx.send(`UPDATE ${schema}.${table} SET ${column} = $1 WHERE ${column} <> $1`, [ERASED_TEXT]);
    this.fence.close(tx);
    this.checkpoints.eraseErrors(tx);
    removeTexts('parked_events');
    removeTexts('lane_refusals', 'message');
    this.commands.lock(tx);
    removeTexts('stored_commands');
    this.keys.destroy(tx, subjects, now);
    // The report of a verification shows rows, and that of a failed rebuild an error.
    tx.send(`DELETE FROM ${schema}.replays WHERE kind = 'verify'`);
    tx.send(
      `UPDATE ${schema}.replays SET report = (report::jsonb || jsonb_build_object('error', $1::text))::json
       WHERE report ->> 'error' <> $1`,
      [ERASED_TEXT],
    );
    // The new epoch has made every one of them useless.
    tx.send(`DELETE FROM ${schema}.snapshots`);
    for (const columns of await this.checkpoints.personalColumns(tx)) {
      overwriteColumns(tx, columns, subjects);
    }
  }
}

class Erasing implements Participant {
  private subjects: Set<string> | undefined;

  constructor(
    private readonly transaction: WriterTransaction,
    private readonly erasures: Erasures,
  ) {}

  afterDecision(_caller: Caller, outcome: Outcome): void {
    if (!outcome.ok || !outcome.effects) return;
    for (const effect of outcome.effects) {
      if (!(effect instanceof Erase)) continue;
      (this.subjects ??= new Set()).add(effect.subject);
      this.transaction.keyring.forget(effect.subject);
    }
  }

  write(isLast: boolean): Promise<void> | undefined {
    if (!isLast || !this.subjects) return undefined;
    return this.erasures.carryOut(this.transaction, [...this.subjects]);
  }
}
