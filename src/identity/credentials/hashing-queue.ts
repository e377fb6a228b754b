import { AsyncResource } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { RateLimited } from '../../platform/index.js';

// Half of Node's thread pool, so that files and DNS keep theirs.
const AT_ONCE = 2;
const MAX_WAITING = 200;

/** Bounds the memory and the threads that passwords take. Never use it inside a transaction. */
@Injectable()
export class HashingQueue {
  private readonly limit = pLimit(AT_ONCE);

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.limit.pendingCount >= MAX_WAITING) {
      throw new RateLimited('passwords are waiting to be checked', 5000);
    }
    return this.limit(AsyncResource.bind(work));
  }
}
