import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, MoreThan, Repository } from 'typeorm';
import { Clock, EventReader, type QueryItem } from '../../event-sourcing/index.js';
import { tableOf } from '../../fields/index.js';
import { StudentEmailChanged, StudentWithdrawn } from '../../students/index.js';
import { hashOfSecret, randomSecret } from '../credentials/random-secret.js';
import {
  AccountCreated,
  AccountDisabled,
  AccountRolesChanged,
  InvitationRevoked,
  PasswordChanged,
  ProviderUnlinked,
} from '../events.js';
import { OneTimeSecret, type Purpose } from './one-time-secret.entity.js';

/** How long each kind of secret works. */
export const LIFETIME_MS = {
  invitation: 7 * 86_400_000,
  reset: 3_600_000,
  ticket: 60_000,
} as const;

/** What a secret lets its bearer do, and to whom. */
export type Grant = Pick<OneTimeSecret, 'purpose' | 'studentId' | 'accountId' | 'position'>;

/** Secrets that work once and expire. Only their hashes are kept, and never in the log. */
@Injectable()
export class OneTimeSecrets {
  constructor(
    @InjectRepository(OneTimeSecret) private readonly rows: Repository<OneTimeSecret>,
    private readonly log: EventReader,
    private readonly clock: Clock,
  ) {}

  async issue(grant: Grant): Promise<string> {
    const now = this.clock.now();
    const table = tableOf(this.rows);
    await this.rows.query(
      `DELETE FROM ${table} WHERE secret_hash = ANY(ARRAY(
         SELECT secret_hash FROM ${table} WHERE expires_at <= $1 LIMIT 100 FOR UPDATE SKIP LOCKED))`,
      [now],
    );
    const secret = randomSecret();
    const expiresAt = new Date(now.getTime() + LIFETIME_MS[grant.purpose]);
    await this.rows.insert({ ...grant, secretHash: hashOfSecret(secret), expiresAt });
    return secret;
  }

  /** Null unless the secret still works. Under the writer lock, the answer holds until the commit. */
  async find(secret: string, purposes: Purpose[]): Promise<Grant | null> {
    const grant = await this.rows.findOneBy({
      secretHash: hashOfSecret(secret),
      purpose: In(purposes),
      expiresAt: MoreThan(this.clock.now()),
    });
    if (!grant) return null;
    // A link that went to a wrong address must die when the address is corrected.
    const moved = { types: [StudentEmailChanged], tags: [`student:${grant.studentId}`] };
    return (await this.isVoid(grant, grant.purpose === 'ticket' ? [] : [moved])) ? null : grant;
  }

  /**
   * Whether something has happened since the grant that ends it. The log is asked, because deleting
   * rows at each such event would miss a secret that is being issued at that moment.
   */
  async isVoid(
    { studentId, accountId, position }: Grant,
    also: QueryItem[] = [],
  ): Promise<boolean> {
    const ofAccount = [PasswordChanged, AccountDisabled, AccountRolesChanged, ProviderUnlinked];
    const query = [
      accountId === null
        ? { types: [AccountCreated, InvitationRevoked], tags: [`owner:${studentId}`] }
        : { types: ofAccount, tags: [`account:${accountId}`] },
      ...(studentId === null
        ? []
        : [{ types: [StudentWithdrawn], tags: [`student:${studentId}`] }]),
      ...also,
    ];
    return (await this.log.count(query, { after: position })) > 0;
  }

  async remove(secret: string): Promise<void> {
    await this.rows.delete({ secretHash: hashOfSecret(secret) });
  }

  async removeAllOf(studentId: string): Promise<void> {
    await this.rows.delete({ studentId });
  }
}
