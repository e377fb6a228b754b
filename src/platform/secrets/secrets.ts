import { randomBytes } from 'node:crypto';
import { Injectable, Logger, type OnApplicationBootstrap } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { contended } from '../database/contended.js';
import { EventFeed, EventReader } from '../../event-sourcing/index.js';
import { Secret } from './secret.entity.js';

/** Random keys that every instance of one store must share. */
@Injectable()
export class Secrets implements OnApplicationBootstrap {
  private readonly handedOut: Secret[] = [];

  constructor(
    @InjectRepository(Secret) private readonly secrets: Repository<Secret>,
    private readonly log: EventReader,
    private readonly feed: EventFeed,
  ) {}

  /**
   * The 32 bytes kept under `name`, made by whichever instance asks first. Ask at start-up, in a
   * factory provider or in `onModuleInit`, and keep this very buffer: an import into the empty store
   * overwrites it with the key that the imported events were written with.
   */
  async get(name: string): Promise<Buffer> {
    const value = await this.load(name);
    this.handedOut.push({ name, value });
    return value;
  }

  async onApplicationBootstrap(): Promise<void> {
    if ((await this.log.head()) > 0) return this.reload();
    this.reloadAtFirstEvent().catch((error: unknown) => new Logger('Secrets').error(error));
  }

  private async reloadAtFirstEvent(): Promise<void> {
    const events = this.feed.followStored([], { after: 0 })[Symbol.asyncIterator]();
    if ((await events.next()).done) return;
    await events.return?.();
    await this.reload();
  }

  private async reload(): Promise<void> {
    for (const { name, value } of this.handedOut) (await this.load(name)).copy(value);
  }

  private async load(name: string): Promise<Buffer> {
    const known = await this.secrets.findOneBy({ name });
    if (known) return known.value;
    const candidate = { name, value: randomBytes(32) };
    await contended(this.secrets, (rows) =>
      rows.createQueryBuilder().insert().values(candidate).orIgnore().execute(),
    );
    return (await this.secrets.findOneByOrFail({ name })).value;
  }
}
