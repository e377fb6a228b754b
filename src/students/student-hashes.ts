import { createHmac } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Secrets } from '../platform/index.js';

const HASH_BYTES = 16;

export interface HashedEmail {
  readonly email: string | null;
  /** Of the address in any letter case, and the same for all students: what must be unique. */
  readonly mailboxHash: string | null;
}

/** Keyed hashes, by which decisions keep addresses unique without reading them. */
@Injectable()
export class StudentHashes implements OnModuleInit {
  private key!: Buffer;

  constructor(private readonly secrets: Secrets) {}

  async onModuleInit(): Promise<void> {
    this.key = await this.secrets.get('student-hashes');
  }

  email(email: string | null): HashedEmail {
    if (email === null) return { email, mailboxHash: null };
    // The final sigma is the one letter whose lower case depends on where it stands.
    const mailbox = email.toLowerCase().replaceAll('ς', 'σ').normalize('NFC');
    const digest = createHmac('sha256', this.key).update(mailbox).digest();
    return { email, mailboxHash: digest.toString('base64url', 0, HASH_BYTES) };
  }
}
