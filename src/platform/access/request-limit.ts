import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Clock } from '../../event-sourcing/index.js';
import { Settings } from '../settings/settings.js';
import { RateLimited } from './errors.js';

const WINDOW_MS = 60_000;

/** Counts each account's requests to this process, a minute at a time. */
@Injectable()
export class RequestLimit {
  private readonly windows = new LRUCache<string, { endsAt: number; used: number }>({
    max: 50_000,
  });

  constructor(
    private readonly settings: Settings,
    private readonly clock: Clock,
  ) {}

  take(accountId: string): void {
    const now = this.clock.now().getTime();
    let window = this.windows.get(accountId);
    if (!window || window.endsAt <= now) {
      window = { endsAt: now + WINDOW_MS, used: 0 };
      this.windows.set(accountId, window);
    }
    if (++window.used > this.settings.requestsPerMinute) {
      throw new RateLimited('requests from this account', window.endsAt - now);
    }
  }
}
