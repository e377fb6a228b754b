import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { statementOf } from '../../src/event-sourcing/database/statements.js';

/** Once it is prepared, only its name is sent. */
export const COMMIT = new RegExp(`\\bCOMMIT\\b|${statementOf('COMMIT', [], true).name}`);

/** One client's connection through the proxy. */
export class Link {
  #held: (() => void)[] | undefined;

  constructor(
    readonly client: Socket,
    readonly server: Socket,
  ) {}

  /** From now on nothing passes, not even a hang-up: to the server, the client has stopped dead. */
  freeze() {
    this.#held ??= [];
    this.server.pause();
  }

  thaw() {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const step of held) step();
    this.server.resume();
  }

  /** Runs `step` now, or at the thaw. */
  pass(step: () => void) {
    if (this.#held) this.#held.push(step);
    else step();
  }

  cut() {
    this.client.destroy();
    this.server.destroy();
  }
}

/** Sees each chunk before it is passed on, and may act on the link. */
type Watcher = (chunk: Buffer, link: Link) => boolean;
type Direction = 'request' | 'reply';

export type Proxy = Awaited<ReturnType<typeof startProxy>>;

/** A loopback TCP proxy in front of the database at `url`. */
export async function startProxy(url: string) {
  let target = new URL(url);
  const links = new Set<Link>();
  const watchers: Partial<Record<Direction, Watcher>> = {};
  let accepting = true;
  let silent = false;

  const relay = (link: Link, direction: Direction, from: Socket, to: Socket) => {
    from.on('data', (chunk: Buffer) => {
      if (watchers[direction]?.(chunk, link)) delete watchers[direction];
      link.pass(() => to.write(chunk));
    });
    from.on('error', () => {}); // 'close' follows.
    from.on('close', () => link.pass(() => to.end()));
  };
  const listener = createServer({ noDelay: true }, (client) => {
    if (!accepting) return void client.destroy();
    const port = Number(target.port || 5432);
    const link = new Link(client, connect({ host: target.hostname, port, noDelay: true }));
    links.add(link);
    const forget = () => client.destroyed && link.server.destroyed && links.delete(link);
    for (const socket of [client, link.server]) socket.on('close', forget);
    if (silent) link.freeze();
    relay(link, 'request', client, link.server);
    relay(link, 'reply', link.server, client);
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(listener.address() as AddressInfo).port}`;

  /** Freezes the first link with a chunk that `matches`, before that chunk passes. */
  const freezeAt = (direction: Direction, matches: Watcher) =>
    new Promise<Link>((resolve) => {
      watchers[direction] = (chunk, link) => {
        if (!matches(chunk, link)) return false;
        link.freeze();
        resolve(link);
        return true;
      };
    });

  return {
    url: Object.assign(new URL(url), { host }).href,
    freezeAt,
    /** Freezes the link that has sent `marker`, just before its COMMIT passes. */
    freezeAtCommit(marker: string) {
      let writer: Link | undefined;
      return freezeAt('request', (chunk, link) => {
        if (chunk.includes(marker)) writer = link;
        return link === writer && COMMIT.test(chunk.toString('latin1'));
      });
    },
    /** New connections go to another server. Those that exist stay where they are. */
    pointAt(url: string) {
      target = new URL(url);
    },
    /** While false, new connections are closed at once. */
    accept(value: boolean) {
      accepting = value;
    },
    /** While true, connections are accepted and nothing passes. Those that it meets stay dead. */
    silence(value: boolean) {
      silent = value;
      if (silent) for (const link of links) link.freeze();
    },
    cutAll(except?: Link) {
      for (const link of links) if (link !== except) link.cut();
    },
    async stop() {
      for (const link of links) link.cut();
      await once(listener.close(), 'close');
    },
  };
}
