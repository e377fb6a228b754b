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

const MAX_RESET_REQUESTS = { name: 3, address: 100 };

interface Counter {
  readonly key: string;
  readonly limit: number;
  readonly usernameKey?: string;
}

/** Counts failed logins and requests for resets in the database, so that the limits hold across instances. */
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
    const usernameKey = this.hashes.counter(usernameHash, '');
    const counters = [
      { key: this.hashes.counter(usernameHash, network), limit: MAX_FAILURES.pair, usernameKey },
      { key: this.hashes.counter('', network), limit: MAX_FAILURES.address },
      { key: usernameKey, limit: MAX_FAILURES.username, usernameKey },
    ];
    const taken: string[] = [];
    let wrong = false;
    try {
      for (const counter of counters) {
        await this.takeOrRefuse(counter, 'failed logins');
        taken.push(counter.key);
      }
      wrong = !(await isRight());
      return !wrong;
    } finally {
      if (!wrong) for (const key of taken) await this.giveBack(key);
      if (taken.length === counters.length) await this.sweep();
    }
  }

  /** Forgets the wrong passwords for a user name, from whichever address they came. */
  async lift(usernameHash: string): Promise<void> {
    await this.counters.delete({ usernameKey: this.hashes.counter(usernameHash, '') });
  }

  /** Counts by what was typed, so that the limit is the same for a name that nobody has. */
  async countResetRequest(nameHash: string, address: string): Promise<void> {
    const counters = [
      {
        key: this.hashes.counter('reset', '', networkOf(address)),
        limit: MAX_RESET_REQUESTS.address,
      },
      { key: this.hashes.counter('reset', nameHash, ''), limit: MAX_RESET_REQUESTS.name },
    ];
    for (const counter of counters) await this.takeOrRefuse(counter, 'requests for a reset');
    await this.sweep();
  }

  /**
   * Runs `ask` once for each attempt, and gives undefined for a replay, whatever the provider would
   * say to it. Failures count against the address, so that strangers cannot flood the provider.
   */
  async providerAttempt<User>(
    attempt: string,
    address: string,
    ask: () => Promise<User>,
  ): Promise<User | undefined> {
    const key = this.hashes.counter('provider', '', networkOf(address));
    await this.takeOrRefuse({ key, limit: MAX_FAILURES.address }, 'failed logins');
    await this.sweep();
    const once = { key: this.hashes.counter('provider', attempt, ''), limit: 1 };
    if (!(await this.take(once))) return undefined;
    const user = await ask();
    await this.giveBack(key);
    return user;
  }

  private async takeOrRefuse(counter: Counter, what: string): Promise<void> {
    if (await this.take(counter)) return;
    const now = this.clock.now();
    const { resetsAt = now } = (await this.counters.findOneBy({ key: counter.key })) ?? {};
    throw new RateLimited(what, resetsAt.getTime() - now.getTime());
  }

  // One row a statement, so that no two attempts can hold locks that the other wants.
  private async take({ key, limit, usernameKey }: Counter): Promise<boolean> {
    const now = this.clock.now();
    const counted = await contended(this.counters, (rows) =>
      rows.query<unknown[]>(
        `INSERT INTO ${this.table} AS counter (key, attempts, resets_at, username_key)
       VALUES ($1, 1, $3, $5)
       ON CONFLICT (key) DO UPDATE SET username_key = $5,
         attempts = CASE WHEN counter.resets_at <= $2 THEN 1 ELSE counter.attempts + 1 END,
         resets_at = CASE WHEN counter.resets_at <= $2 THEN $3 ELSE counter.resets_at END
       WHERE counter.resets_at <= $2 OR counter.attempts < $4
       RETURNING 1`,
        [key, now, new Date(now.getTime() + WINDOW_MS), limit, usernameKey ?? null],
      ),
    );
    return counted.length > 0;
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
