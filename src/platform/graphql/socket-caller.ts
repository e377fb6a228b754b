import { CloseCode } from 'graphql-ws';
import type { WebSocket } from 'ws';
import type { Authenticator } from '../access/authenticator.js';
import { Unauthenticated } from '../access/errors.js';
import type { Principal } from '../access/principal.js';

const TRY_AGAIN_LATER = 1013;

/** The holder of one WebSocket, who keeps it for as long as the token works as it did at first. */
export class SocketCaller {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly socket: WebSocket,
    private readonly authorization: string | undefined,
    private readonly first: Principal,
  ) {}

  /** Checks the token for a new operation, and counts it against the account's limit. */
  identifyAndCount(): Promise<Principal> {
    return this.authenticator.identifyAndCount(this.authorization);
  }

  /** Closes the socket unless the token is known to work still, with the same roles. */
  async confirm(): Promise<void> {
    try {
      const { roles } = await this.authenticator.identify(this.authorization);
      if (roles.join() === this.first.roles.join()) return;
      this.socket.close(CloseCode.Forbidden, 'The roles have changed');
    } catch (error) {
      if (error instanceof Unauthenticated) this.socket.close(CloseCode.Forbidden, error.message);
      else this.socket.close(TRY_AGAIN_LATER, 'The token cannot be checked');
    }
  }
}
