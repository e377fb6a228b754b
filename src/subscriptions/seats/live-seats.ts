import { setTimeout } from 'node:timers/promises';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { EventFeed, EventReader, runInContext, SYSTEM } from '../../event-sourcing/index.js';
import { GetSeatsOfCourses } from './get-seats-of-courses.query.js';
import { LatestValue } from './latest-value.js';
import type { SeatsView } from './seats.view.js';

const COURSE_TAG = 'course:';
const MAX_COURSES_PER_READ = 1000;
const PAUSE_MS = 50;
const RETRY_MS = 1000;

/** Tells watchers a course's seats. All of a process share one feed, and one read for each change. */
@Injectable()
export class LiveSeats implements OnModuleDestroy {
  private readonly logger = new Logger(LiveSeats.name);
  private readonly watchers = new Map<string, Set<LatestValue<SeatsView>>>();
  private readonly stale = new Set<string>();
  private following?: AbortController;
  private refreshing = false;

  constructor(
    private readonly feed: EventFeed,
    private readonly reader: EventReader,
    private readonly queries: QueryBus,
  ) {}

  watch(courseId: string): AsyncIterable<SeatsView> {
    const ofCourse = this.watchers.get(courseId) ?? new Set();
    const watcher = new LatestValue<SeatsView>(() => {
      ofCourse.delete(watcher);
      if (ofCourse.size === 0) this.watchers.delete(courseId);
      if (this.watchers.size === 0) this.stopFollowing();
    });
    this.watchers.set(courseId, ofCourse.add(watcher));
    if (this.following) {
      this.markStale(courseId);
    } else {
      this.following = new AbortController();
      void this.follow(this.following.signal);
    }
    return watcher;
  }

  onModuleDestroy(): void {
    for (const ofCourse of this.watchers.values()) {
      for (const watcher of ofCourse) void watcher.return();
    }
  }

  private stopFollowing(): void {
    this.following?.abort();
    this.following = undefined;
    this.stale.clear();
  }

  private async follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      try {
        // The head first, then the seats: no change can fall between the two.
        const after = await this.reader.head();
        for (const courseId of this.watchers.keys()) this.markStale(courseId);
        for await (const { tags } of this.feed.followStored([], { after, signal })) {
          for (const tag of tags) {
            if (tag.startsWith(COURSE_TAG)) this.markStale(tag.slice(COURSE_TAG.length));
          }
        }
        return;
      } catch (error) {
        await this.recover(error);
      }
    }
  }

  private markStale(courseId: string): void {
    if (!this.watchers.has(courseId)) return;
    this.stale.add(courseId);
    if (!this.refreshing) void runInContext({ principal: SYSTEM }, () => this.refresh());
  }

  /** One read at a time, so that no watcher gets an older count after a newer one. */
  private async refresh(): Promise<void> {
    this.refreshing = true;
    while (this.stale.size > 0) {
      const courseIds = [...this.stale].slice(0, MAX_COURSES_PER_READ);
      for (const courseId of courseIds) this.stale.delete(courseId);
      try {
        for (const seats of await this.queries.execute(new GetSeatsOfCourses(courseIds))) {
          if (seats) this.watchers.get(seats.courseId)?.forEach((watcher) => watcher.offer(seats));
        }
        await setTimeout(PAUSE_MS, undefined, { ref: false });
      } catch (error) {
        for (const courseId of courseIds) this.markStale(courseId);
        await this.recover(error);
      }
    }
    this.refreshing = false;
  }

  private async recover(error: unknown): Promise<void> {
    if (this.following) this.logger.warn(`Live seat counts are held up: ${String(error)}`);
    await setTimeout(RETRY_MS, undefined, { ref: false });
  }
}
