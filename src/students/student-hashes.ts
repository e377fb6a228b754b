import { createHmac } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Secrets } from '../platform/index.js';

const HASH_BYTES = 16;

export interface HashedName {
  readonly name: string;
  readonly nameHash: string;
}

export interface HashedEmail {
  readonly email: string | null;
  /** Of the address as this student spells it. */
  readonly emailHash: string | null;
  /** Of the address in any letter case, and the same for all students: what must be unique. */
  readonly mailboxHash: string | null;
}

/** Keyed hashes, by which decisions compare personal data without reading it. */
@Injectable()
export class StudentHashes implements OnModuleInit {
  private key!: Buffer;

  constructor(private readonly secrets: Secrets) {}

  async onModuleInit(): Promise<void> {
    this.key = await this.secrets.get('student-hashes');
  }

  name(studentId: string, name: string): HashedName {
    return { name, nameHash: this.hash('name', studentId, name) };
  }

  email(studentId: string, email: string | null): HashedEmail {
    if (email === null) return { email, emailHash: null, mailboxHash: null };
    // The final sigma is the one letter whose lower case depends on where it stands.
    const mailbox = email.toLowerCase().replaceAll('ς', 'σ').normalize('NFC');
    return {
      email,
      emailHash: this.hash('email', studentId, email),
      mailboxHash: this.hash('mailbox', mailbox),
    };
  }

  private hash(...parts: string[]): string {
    const digest = createHmac('sha256', this.key).update(JSON.stringify(parts)).digest();
    return digest.toString('base64url', 0, HASH_BYTES);
  }
}
