import { hash, randomBytes, timingSafeEqual } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { contended } from '../database/contended.js';
import { Secret } from '../secrets/secret.entity.js';
import { Settings } from '../settings/settings.js';

export const ADMIN_TOKEN_SECRET = 'admin-token-sha256';
const TRUST_MS = 500;

/** ADMIN_TOKEN when it is set, and otherwise a generated token of which only the hash is stored. */
@Injectable()
export class AdminToken {
  private readonly configuredHash: Buffer | undefined;
  private stored?: { hash: Promise<Buffer | undefined>; askedAt: number };

  constructor(
    @InjectRepository(Secret) private readonly secrets: Repository<Secret>,
    { adminToken }: Settings,
  ) {
    this.configuredHash = adminToken === undefined ? undefined : hashOf(adminToken);
  }

  async matches(token: string): Promise<boolean> {
    const expected = this.configuredHash ?? (await this.storedHash());
    return expected !== undefined && timingSafeEqual(hashOf(token), expected);
  }

  /** Makes a store's first token. Of instances that start together, one gets it. */
  async createIfMissing(): Promise<string | undefined> {
    if (this.configuredHash) return undefined;
    const token = newToken();
    const row = { name: ADMIN_TOKEN_SECRET, value: hashOf(token) };
    await contended(this.secrets, (rows) =>
      rows.createQueryBuilder().insert().values(row).orIgnore().execute(),
    );
    this.stored = undefined;
    return (await this.matches(token)) ? token : undefined;
  }

  /** Returns once no instance can still trust its copy of the old hash. */
  async replace(): Promise<string> {
    const token = newToken();
    await this.secrets.upsert({ name: ADMIN_TOKEN_SECRET, value: hashOf(token) }, ['name']);
    await setTimeout(TRUST_MS);
    return token;
  }

  private storedHash(): Promise<Buffer | undefined> {
    const now = performance.now();
    if (!this.stored || now - this.stored.askedAt >= TRUST_MS) {
      const hash = this.secrets.findOneBy({ name: ADMIN_TOKEN_SECRET }).then((row) => row?.value);
      this.stored = { hash, askedAt: now };
    }
    return this.stored.hash;
  }
}

// 256 random bits cannot be guessed, so a slow password hash would add nothing.
function newToken(): string {
  return `rb_${randomBytes(32).toString('base64url')}`;
}

function hashOf(token: string): Buffer {
  return hash('sha256', token, 'buffer');
}
