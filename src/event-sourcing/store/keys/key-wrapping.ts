import { Injectable, Logger } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { MasterKeyMismatch } from './errors.js';
import { MasterKeys, type WrappedKey } from './master-keys.js';
import { SubjectKeys } from './subject-keys.js';

const PAGE_SIZE = 2_000;

/** At start-up, brings every key under this process's master key, or refuses to go on. */
@Injectable()
export class KeyWrapping {
  private wasUsable = true;

  constructor(
    private readonly database: Database,
    private readonly masterKeys: MasterKeys,
    private readonly keys: SubjectKeys,
  ) {}

  /** Each page commits alone, so an interrupted run is finished by the next start. */
  async reconcile(): Promise<void> {
    const { masterKeys } = this;
    const inUse = await this.database.byIndex.query<{ id: string | null }>(
      `SELECT DISTINCT wrapped_by AS id FROM ${this.keys.table} WHERE key IS NOT NULL`,
    );
    for (const { id } of inUse) masterKeys.named(id);
    if (inUse.every(({ id }) => id === masterKeys.current)) return;
    let count = 0;
    for (let page = await this.pageAfter(''); page.length > 0;) {
      await this.rewrap(page);
      count += page.length;
      page = await this.pageAfter((page.at(-1) as WrappedKey).subject);
    }
    this.announce(
      count,
      inUse.some(({ id }) => id === null),
    );
  }

  /**
   * Whether the store's keys are still wrapped as this process expects. Another one that changes
   * that begins with the first subjects, so those tell, together with any that failed here.
   */
  async isUsable(): Promise<boolean> {
    const { masterKeys } = this;
    const inUse = await this.database.byIndex.query<{ id: string | null }>(
      `(SELECT wrapped_by AS id FROM ${this.keys.table} WHERE key IS NOT NULL ORDER BY subject LIMIT 100)
       UNION SELECT wrapped_by FROM ${this.keys.table} WHERE subject = $1`,
      [masterKeys.lastUnreadable],
    );
    const isUsable = inUse.every(({ id }) => masterKeys.has(id));
    if (!isUsable && this.wasUsable) {
      new Logger('Privacy').error(new MasterKeyMismatch(masterKeys.current !== null).message);
    }
    return (this.wasUsable = isUsable);
  }

  private announce(count: number, wereUnwrapped: boolean): void {
    const logger = new Logger('Privacy');
    const keys = `${count} keys of personal data`;
    if (this.masterKeys.current === null) return logger.warn(`Unwrapped ${keys}.`);
    logger.warn(
      `Wrapped ${keys} with the master key of this process. Processes that lack it can no longer read them. ` +
        (wereUnwrapped
          ? 'To undo this, run any command with that key as a former master key (FORMER_MASTER_KEY), and with no master key (MASTER_KEY).'
          : 'To undo this, run any command with the master key (MASTER_KEY) and the former one (FORMER_MASTER_KEY) exchanged.'),
    );
  }

  private pageAfter(subject: string): Promise<WrappedKey[]> {
    return this.database.query<WrappedKey>(
      `SELECT subject, encode(key, 'base64') AS key, wrapped_by AS "wrappedBy" FROM ${this.keys.table}
       WHERE subject > $1 AND key IS NOT NULL AND wrapped_by IS DISTINCT FROM $2
       ORDER BY subject LIMIT ${PAGE_SIZE}`,
      [subject, this.masterKeys.current],
    );
  }

  /** A subject that was erased since the page was read keeps its tombstone. */
  private async rewrap(page: readonly WrappedKey[]): Promise<void> {
    const { masterKeys } = this;
    const rows = page.map((row) => masterKeys.wrap(row.subject, masterKeys.unwrap(row)));
    await this.database.query(
      `UPDATE ${this.keys.table} kept SET key = decode(given.key, 'base64'), wrapped_by = $3
       FROM unnest($1::text[], $2::text[]) given (subject, key)
       WHERE kept.subject = given.subject AND kept.key IS NOT NULL`,
      [rows.map(({ subject }) => subject), rows.map(({ key }) => key), masterKeys.current],
    );
  }
}
