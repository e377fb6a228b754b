import { createHmac } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Secrets } from '../platform/index.js';

const HASH_BYTES = 16;

/** Keyed hashes, by which user names and addresses are compared without being kept. */
@Injectable()
export class IdentityHashes implements OnModuleInit {
  private key!: Buffer;

  constructor(private readonly secrets: Secrets) {}

  async onModuleInit(): Promise<void> {
    this.key = await this.secrets.get('identity-hashes');
  }

  /** The same in any letter case and any Unicode form. */
  username(username: string): string {
    return this.hash('username', username.normalize('NFKC').toLowerCase().replaceAll('ς', 'σ'));
  }

  subject(issuer: string, subject: string): string {
    return this.hash('subject', issuer, subject);
  }

  counter(...counted: string[]): string {
    return this.hash('counter', ...counted);
  }

  private hash(...parts: string[]): string {
    const digest = createHmac('sha256', this.key).update(JSON.stringify(parts)).digest();
    return digest.toString('base64url', 0, HASH_BYTES);
  }
}
