import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import DataLoader from 'dataloader';
import { In, LessThanOrEqual, MoreThan, Repository } from 'typeorm';
import { Clock, IdSource } from '../../event-sourcing/index.js';
import { AccountTokens, type Principal, Settings, Unauthenticated } from '../../platform/index.js';
import { hashOfSecret, randomSecret } from '../credentials/random-secret.js';
import { AccountRow } from '../directory/account-row.entity.js';
import { Session } from './session.entity.js';

const TOKEN = /^rbs_[\w-]{43}$/;

export function actorOf(accountId: string): string {
  return `account:${accountId}`;
}

/** The tokens of logins. No instance remembers one, so all refuse it once its row is gone. */
@Injectable()
export class Sessions extends AccountTokens {
  private readonly lookups = new DataLoader((hashes: readonly string[]) => this.find(hashes), {
    cache: false,
    maxBatchSize: 1000,
  });

  constructor(
    @InjectRepository(Session) private readonly sessions: Repository<Session>,
    private readonly settings: Settings,
    private readonly clock: Clock,
    private readonly ids: IdSource,
  ) {
    super();
  }

  async principalOf(token: string): Promise<Principal | undefined> {
    return TOKEN.test(token) ? this.lookups.load(hashOfSecret(token)) : undefined;
  }

  async open(accountId: string): Promise<{ sessionId: string; token: string; expiresAt: Date }> {
    const now = this.clock.now();
    const sessionId = this.ids.next();
    const token = `rbs_${randomSecret()}`;
    const expiresAt = new Date(now.getTime() + this.settings.sessionSeconds * 1000);
    await this.sessions.delete({ expiresAt: LessThanOrEqual(now) });
    await this.sessions.insert({ sessionId, tokenHash: hashOfSecret(token), accountId, expiresAt });
    return { sessionId, token, expiresAt };
  }

  /** Refuses a session that has ended already. */
  async close(sessionId: string): Promise<void> {
    const { affected } = await this.sessions.delete({ sessionId });
    if (affected === 0) throw new Unauthenticated('The token is not valid.');
  }

  async closeAll(accountId: string): Promise<void> {
    await this.sessions.delete({ accountId });
  }

  private async find(hashes: readonly string[]): Promise<(Principal | undefined)[]> {
    const found = (await this.sessions
      .createQueryBuilder('session')
      .innerJoinAndMapOne(
        'session.account',
        AccountRow,
        'account',
        'account.accountId = session.accountId AND NOT account.disabled',
      )
      .where({ tokenHash: In(hashes), expiresAt: MoreThan(this.clock.now()) })
      .getMany()) as (Session & { account: AccountRow })[];
    const byHash = new Map(found.map((session) => [session.tokenHash, session]));
    return hashes.map((hash) => {
      const session = byHash.get(hash);
      if (!session) return undefined;
      const { accountId, roles, studentId } = session.account;
      const { sessionId } = session;
      return {
        id: actorOf(accountId),
        roles,
        accountId,
        sessionId,
        studentId: studentId ?? undefined,
      };
    });
  }
}
