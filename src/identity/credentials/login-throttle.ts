import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import ipaddr from 'ipaddr.js';
import { MoreThan, Repository } from 'typeorm';
import { Clock } from '../../event-sourcing/index.js';
import { tableOf } from '../../fields/index.js';
import { contended, RateLimited } from '../../platform/index.js';
import { IdentityHashes } from '../identity-hashes.js';
import { LoginAttempts } from './login-attempts.entity.js';

const WINDOW_MS = 15 * 60_000;

// One stranger cannot lock an account for its owner, and one careless user cannot lock a campus.
const MAX_FAILURES = { pair: 10, username: 100, address: 300 };

/** Counts wrong passwords in the database, so that the limits hold across instances. */
@Injectable()
export class LoginThrottle {
  private readonly table: string;

  constructor(
    @InjectRepository(LoginAttempts) private readonly counters: Repository<LoginAttempts>,
    private readonly hashes: IdentityHashes,
    private readonly clock: Clock,
  ) {
    this.table = tableOf(counters);
  }

  /** Counts a guess before it is checked, so that parallel ones gain nothing. A right one is free. */
  async attempt(
    usernameHash: string,
    address: string,
    isRight: () => Promise<boolean>,
  ): Promise<boolean> {
    const network = networkOf(address);
    const limits = [
      [this.hashes.counter(usernameHash, network), MAX_FAILURES.pair],
      [this.hashes.counter('', network), MAX_FAILURES.address],
      [this.hashes.counter(usernameHash, ''), MAX_FAILURES.username],
    ] as const;
    const taken: string[] = [];
    let wrong = false;
    try {
      for (const [key, limit] of limits) {
        await this.take(key, limit);
        taken.push(key);
      }
      wrong = !(await isRight());
      return !wrong;
    } finally {
      if (!wrong) for (const key of taken) await this.giveBack(key);
      if (taken.length === limits.length) await this.sweep();
    }
  }

  // One row a statement, so that no two attempts can hold locks that the other wants.
  private async take(key: string, limit: number): Promise<void> {
    const now = this.clock.now();
    const counted = await contended(this.counters, (rows) =>
      rows.query<unknown[]>(
        `INSERT INTO ${this.table} AS counter (key, attempts, resets_at) VALUES ($1, 1, $3)
       ON CONFLICT (key) DO UPDATE SET
         attempts = CASE WHEN counter.resets_at <= $2 THEN 1 ELSE counter.attempts + 1 END,
         resets_at = CASE WHEN counter.resets_at <= $2 THEN $3 ELSE counter.resets_at END
       WHERE counter.resets_at <= $2 OR counter.attempts < $4
       RETURNING 1`,
        [key, now, new Date(now.getTime() + WINDOW_MS), limit],
      ),
    );
    if (counted.length > 0) return;
    const { resetsAt = now } = (await this.counters.findOneBy({ key })) ?? {};
    throw new RateLimited('failed logins', resetsAt.getTime() - now.getTime());
  }

  private async giveBack(key: string): Promise<void> {
    await contended(this.counters, (rows) =>
      rows.decrement({ key, attempts: MoreThan(0) }, 'attempts', 1),
    );
  }

  private async sweep(): Promise<void> {
    await this.counters.query(
      `DELETE FROM ${this.table} WHERE key = ANY(ARRAY(
         SELECT key FROM ${this.table} WHERE resets_at <= $1 LIMIT 100 FOR UPDATE SKIP LOCKED))`,
      [this.clock.now()],
    );
  }
}

/** One IPv6 client commands a whole /64. */
function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return 'unknown';
  const bytes = ipaddr.process(address).toByteArray();
  return bytes.slice(0, 8).join('.');
}
