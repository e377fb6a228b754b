import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Credential } from './credential.entity.js';
import { HashingQueue } from './hashing-queue.js';
import { LoginThrottle } from './login-throttle.js';
import { DECOY_HASH, verifyPassword } from './password-hash.js';

interface Guess {
  /** Null when no account has the user name. */
  readonly accountId: string | null;
  readonly usernameHash: string;
  readonly password: string;
  readonly address: string;
}

/** Checks a password, under the limits, with the same work whether or not the account exists. */
@Injectable()
export class PasswordCheck {
  constructor(
    @InjectRepository(Credential) private readonly credentials: Repository<Credential>,
    private readonly queue: HashingQueue,
    private readonly throttle: LoginThrottle,
  ) {}

  /** The credential that the password fits. It may be replaced by the time the caller writes. */
  match({ accountId, usernameHash, password, address }: Guess): Promise<Credential | null> {
    // Counting inside the queue keeps a burst of right passwords from using up the limit.
    return this.queue.run(async () => {
      const credential = await this.credentials.findOneBy({ accountId: accountId ?? '' });
      const hash = credential?.passwordHash ?? DECOY_HASH;
      const isRight = (): Promise<boolean> => verifyPassword(password, hash);
      return (await this.throttle.attempt(usernameHash, address, isRight)) ? credential : null;
    });
  }
}
