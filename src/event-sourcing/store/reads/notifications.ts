import { randomUUID } from 'node:crypto';
import type { Notification, PoolClient } from 'pg';
import type { QueryRunner } from 'typeorm';
import type { Database } from '../../database/database.js';
import { Pacer } from '../../kernel/pacer.js';

/** The topic of news that does not say what has changed. */
export const ANYTHING = '*';

/** A smaller pool cannot spare a connection for LISTEN. */
const MIN_POOL_TO_LISTEN = 3;
/** PostgreSQL refuses a payload of 8,000 bytes or more. Topics are ASCII. */
const MAX_PAYLOAD_LENGTH = 7_900;

/**
 * Carries topics between the processes of one store, by NOTIFY. A payload is the sender's id and the
 * topics, with spaces between them. Release 0.1 sends no payload, and ignores the one that it gets.
 */
export class Notifications {
  private readonly sender = randomUUID();
  private readonly channel: string;
  private readonly sending = new Pacer((topics) => this.notify(topics));
  private mayListen = true;
  private listening: Promise<QueryRunner | undefined> | undefined;

  constructor(
    private readonly database: Database,
    private readonly onNews: (topics: string[]) => void,
  ) {
    this.channel = `rollbook_${database.lockKey('channel').replace('-', '_')}`;
  }

  send(topics: readonly string[], urgent: boolean): void {
    if (this.database.options.notifications) this.sending.request(topics, { urgent });
  }

  /** Starts to listen, unless it does already. Call it again to replace a lost connection. */
  keepListening(): void {
    const { options, poolSize } = this.database;
    if (this.mayListen && options.notifications && poolSize >= MIN_POOL_TO_LISTEN)
      this.listening ??= this.listen();
  }

  async close(): Promise<void> {
    const unsent = await this.sending.stop();
    if (unsent.length > 0) await this.notify(unsent);
    await this.stopListening();
  }

  async stopListening(): Promise<void> {
    if (!this.mayListen) return;
    this.mayListen = false;
    const runner = await this.listening;
    await runner?.query(`UNLISTEN ${this.channel}`).catch(() => undefined);
    await runner?.release();
  }

  private async listen(): Promise<QueryRunner | undefined> {
    const runner = this.database.dataSource.driver.createQueryRunner('master');
    try {
      const client = (await runner.connect()) as PoolClient;
      client.on('notification', this.receive).once('end', () => (this.listening = undefined));
      await client.query(`LISTEN ${this.channel}`);
      // The pool drops a connection that it has renewed once that is released.
      const leave = (): void => void runner.release();
      this.database.pool?.onRenewal.add(leave);
      client.once('end', () => this.database.pool?.onRenewal.delete(leave));
      // Whatever was sent before this moment is lost.
      this.onNews([ANYTHING]);
      return runner;
    } catch {
      this.listening = undefined;
      await runner.release();
      return undefined;
    }
  }

  private readonly receive = ({ payload = '' }: Notification): void => {
    const [sender, ...topics] = payload.split(' ');
    if (sender !== this.sender) this.onNews(topics.length > 0 ? topics : [ANYTHING]);
  };

  /** Never inside the writer's transaction: there, NOTIFY would serialise all commits of the server. */
  private async notify(topics: readonly string[]): Promise<void> {
    const payload = [this.sender, ...topics].join(' ');
    const values = [this.channel, payload.length > MAX_PAYLOAD_LENGTH ? this.sender : payload];
    // A lost notification only delays the others until they poll.
    await this.database.query('SELECT pg_notify($1, $2)', values).catch(() => undefined);
  }
}
