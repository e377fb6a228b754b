import { createServer, type Socket } from 'node:net';
import { Logger } from '@nestjs/common';
import type { Invocation, Terminal } from '../../event-sourcing/index.js';
import { receive, send, type CallerMessage, type Identity } from './messages.js';
import { RemoteTerminal } from './remote-terminal.js';
import { listenPrivately } from './socket-address.js';

type Execute = (invocation: Invocation, terminal: Terminal) => Promise<number>;

/** Runs, inside the serving process, the commands of those who find its data folder locked. */
export class HandOverServer {
  private readonly logger = new Logger('HandOver');
  private readonly server = createServer((socket) => void this.attend(socket));
  private readonly sockets = new Set<Socket>();
  private readonly running = new Map<RemoteTerminal, Promise<void>>();
  private removeAddress?: () => Promise<void>;
  private closing = false;

  constructor(
    private readonly identity: Identity,
    private readonly execute: Execute,
  ) {}

  async listen(dataDir: string): Promise<void> {
    this.removeAddress = await listenPrivately(this.server, dataDir);
  }

  /** Interrupts the running commands, and gives them until the limit to end in order. */
  async close(limitMs: number): Promise<void> {
    this.closing = true;
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const terminal of this.running.keys()) terminal.interrupt('The server is stopping.');

    let deadline: NodeJS.Timeout | undefined;
    const overdue = new Promise((resolve) => (deadline = setTimeout(resolve, limitMs)));
    await Promise.race([Promise.all([closed, ...this.running.values()]), overdue]);
    clearTimeout(deadline);
    for (const socket of this.sockets) socket.destroy();
    await this.removeAddress?.();
  }

  private async attend(socket: Socket): Promise<void> {
    this.sockets.add(socket);
    socket.on('error', () => socket.destroy());
    send(socket, { type: 'hello', pid: process.pid, ...this.identity });

    let terminal: RemoteTerminal | undefined;
    for await (const message of receive<CallerMessage>(socket)) {
      if (message.type === 'answer') terminal?.answer(message.text);
      else if (message.type === 'interrupt') terminal?.interrupt('Interrupted.');
      else if (!terminal) {
        terminal = new RemoteTerminal(socket, message);
        if (this.closing) terminal.interrupt('The server is stopping.');
        this.running.set(terminal, this.run(message.invocation, terminal));
      }
    }
    terminal?.interrupt('The caller has gone.');
    socket.destroy();
    this.sockets.delete(socket);
  }

  private async run(invocation: Invocation, terminal: RemoteTerminal): Promise<void> {
    const exitCode = await this.execute(invocation, terminal);
    this.logger.log({ msg: 'command', command: invocation.name, exitCode });
    await terminal.exit(exitCode);
    this.running.delete(terminal);
  }
}
