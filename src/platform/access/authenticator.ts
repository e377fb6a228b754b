import { Injectable, Optional } from '@nestjs/common';
import { AccountTokens } from './account-tokens.js';
import { AdminToken } from './admin-token.js';
import { Unauthenticated } from './errors.js';
import { ADMIN, type Principal } from './principal.js';
import { RequestLimit } from './request-limit.js';

/** Turns an `Authorization` header into a principal, for every transport. */
@Injectable()
export class Authenticator {
  constructor(
    private readonly adminToken: AdminToken,
    private readonly limit: RequestLimit,
    @Optional() private readonly accountTokens?: AccountTokens,
  ) {}

  /** Identifies the sender of one request, and counts it against the account's limit. */
  async identifyAndCount(authorization: string | undefined): Promise<Principal> {
    const principal = await this.identify(authorization);
    if (principal.accountId) this.limit.take(principal.accountId);
    return principal;
  }

  async identify(authorization: string | undefined): Promise<Principal> {
    const token = /^Bearer +(\S.*)$/i.exec(authorization ?? '')?.[1];
    if (!token) {
      throw new Unauthenticated('Send a token in the header "Authorization: Bearer TOKEN".');
    }
    if (await this.adminToken.matches(token)) return ADMIN;
    const principal = await this.accountTokens?.principalOf(token);
    if (!principal) throw new Unauthenticated('The token is not valid.');
    return principal;
  }
}
