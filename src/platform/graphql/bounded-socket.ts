import { WebSocket } from 'ws';

const MAX_UNSENT_BYTES = 4 * 1024 * 1024;
/** Once all sockets together hold this much, each may hold only a little. */
const MAX_UNSENT_IN_PROCESS = 32 * 1024 * 1024;
const LITTLE_BYTES = 64 * 1024;
/** About what Node keeps for each write beside its bytes, so that tiny messages count too. */
const BYTES_PER_WRITE = 512;
const STALL_LIMIT_MS = 15_000;
const POLICY_VIOLATION = 1008;
const CLOSE_GRACE_MS = 1000;

type Done = () => void;

let unsentInProcess = 0;

/** A server's WebSocket that closes when its client does not read what it is sent. */
export class BoundedSocket extends WebSocket {
  /** How many of its operations are being checked or executed, also those that its client has ended. */
  working = 0;
  private unsent = 0;
  private progressAt = 0;

  /** graphql-ws sends only text, and always with a callback. */
  override send(text: unknown, done?: unknown): void {
    this.writeWithinLimits(Buffer.byteLength(text as string), done, (written) =>
      super.send(text as string, written),
    );
  }

  /** ws calls this to answer each ping. */
  override pong(data?: Buffer, mask?: boolean, done?: unknown): void {
    this.writeWithinLimits(data?.length ?? 0, done, (written) => super.pong(data, mask, written));
  }

  /** Sends a close frame, and does not wait long for a client that may never read it. */
  dismiss(code: number, reason: string): void {
    this.close(code, reason);
    setTimeout(() => this.terminate(), CLOSE_GRACE_MS).unref();
  }

  /** A subscription waits for each message to be taken, so a stalled one never reaches the byte limit. */
  dismissIfStalled(): void {
    if (this.unsent === 0 || performance.now() - this.progressAt < STALL_LIMIT_MS) return;
    this.dismiss(POLICY_VIOLATION, `No message was read for ${STALL_LIMIT_MS / 1000} seconds`);
  }

  private writeWithinLimits(
    length: number,
    callback: unknown,
    write: (written: Done) => void,
  ): void {
    // It gets no error: a write fails only when the socket is closing, which ends its operations.
    const done = (): void => (callback as Done | undefined)?.();
    const limit = unsentInProcess > MAX_UNSENT_IN_PROCESS ? LITTLE_BYTES : MAX_UNSENT_BYTES;
    if (this.readyState === this.OPEN && this.unsent > limit) {
      this.dismiss(POLICY_VIOLATION, `More than ${limit} bytes of messages are unread`);
    }
    if (this.readyState !== this.OPEN) return done();
    const bytes = length + BYTES_PER_WRITE;
    if (this.unsent === 0) this.progressAt = performance.now();
    this.unsent += bytes;
    unsentInProcess += bytes;
    write(() => {
      this.unsent -= bytes;
      unsentInProcess -= bytes;
      this.progressAt = performance.now();
      done();
    });
  }
}
