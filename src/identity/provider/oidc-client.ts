import { createHmac } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Configuration } from 'openid-client';
import { type OidcSettings, Secrets, Settings } from '../../platform/index.js';
import { NoProvider } from '../errors.js';

const TIMEOUT_SECONDS = 10;
const REDISCOVER_AFTER_MS = 3_600_000;

/** Only a login needs the library, so other commands do not wait for it to load. */
const library = (): Promise<typeof import('openid-client')> => import('openid-client');

/** Who the provider says has signed in. */
export interface ProviderUser {
  readonly issuer: string;
  readonly subject: string;
  /** What OIDC_STUDENT_CLAIM holds. Null if the provider sent no usable value. */
  readonly studentId: string | null;
}

/**
 * The code flow of OpenID Connect. The state, the nonce and the PKCE verifier of a login all follow
 * from one `attempt`, which its browser keeps. So nothing is stored, and any instance can end it.
 */
@Injectable()
export class OidcClient implements OnModuleInit {
  private key!: Buffer;
  private readonly discovered = new LRUCache<string, Configuration>({
    max: 1,
    ttl: REDISCOVER_AFTER_MS,
    fetchMethod: () => this.discover(),
  });

  constructor(
    private readonly settings: Settings,
    private readonly secrets: Secrets,
  ) {}

  async onModuleInit(): Promise<void> {
    if (this.settings.oidc) this.key = await this.secrets.get('oidc-logins');
  }

  /** Where to send the browser. */
  async authorizationUrl(attempt: string): Promise<URL> {
    const client = await library();
    const config = await this.configuration();
    const { scopes, studentClaim } = this.options;
    const offered = config.serverMetadata();
    const known = (scope: string): boolean => offered.scopes_supported?.includes(scope) ?? true;
    const wanted = scopes?.split(/\s+/) ?? ['profile', 'email'].filter(known);
    const verifier = this.derive('verifier', attempt);
    return client.buildAuthorizationUrl(config, {
      redirect_uri: this.redirectUri,
      scope: [...new Set(['openid', ...wanted])].join(' '),
      state: this.stateOf(attempt),
      nonce: this.derive('nonce', attempt),
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      ...(studentClaim &&
        offered.claims_parameter_supported && {
          claims: JSON.stringify({ id_token: { [studentClaim]: null } }),
        }),
    });
  }

  /** What the provider must send back for this attempt. */
  stateOf(attempt: string): string {
    return this.derive('state', attempt);
  }

  /** Redeems the code in the callback's query. It throws unless everything about the answer is right. */
  async userOf(attempt: string, query: URLSearchParams): Promise<ProviderUser> {
    const client = await library();
    const config = await this.configuration();
    const { issuer, studentClaim } = this.options;
    const callback = new URL(`${this.redirectUri}?${query}`);
    const tokens = await client.authorizationCodeGrant(config, callback, {
      expectedState: this.stateOf(attempt),
      expectedNonce: this.derive('nonce', attempt),
      pkceCodeVerifier: this.derive('verifier', attempt),
    });
    const claims = tokens.claims()!;
    // The library lets an address that many organisations share stand for each of their issuers.
    if (new URL(claims.iss).href !== issuer) {
      throw new Error(`The token is from ${claims.iss}, which is not OIDC_ISSUER.`);
    }
    const user = { issuer, subject: claims.sub };
    if (!studentClaim) return { ...user, studentId: null };
    // By the standard, the claims of a scope come from this endpoint, and need not be in the token.
    const source =
      studentClaim in claims || !config.serverMetadata().userinfo_endpoint
        ? claims
        : await client.fetchUserInfo(config, tokens.access_token, claims.sub);
    const unverified = studentClaim === 'email' && source.email_verified === false;
    return { ...user, studentId: unverified ? null : idIn(source[studentClaim]) };
  }

  private get options(): OidcSettings {
    if (!this.settings.oidc) throw new NoProvider();
    return this.settings.oidc;
  }

  private get redirectUri(): string {
    return `${this.settings.publicUrl}/auth/oidc/callback`;
  }

  private configuration(): Promise<Configuration> {
    return this.discovered.forceFetch(this.options.issuer);
  }

  private async discover(): Promise<Configuration> {
    const client = await library();
    const { issuer, clientId, clientSecret } = this.options;
    const authenticate: ReturnType<typeof client.None> = (server, ...request) => {
      if (!clientSecret) return client.None()(server, ...request);
      // Providers disagree on how a Basic header is encoded, so it is the second choice.
      const inBody = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
      const method = inBody ? client.ClientSecretPost : client.ClientSecretBasic;
      return method(clientSecret)(server, ...request);
    };
    return client.discovery(new URL(issuer), clientId, undefined, authenticate, {
      timeout: TIMEOUT_SECONDS,
      execute: [
        // Without it the library relies on TLS, and does not check the token's signature.
        client.enableNonRepudiationChecks,
        // The settings allow http only on this machine.
        ...(issuer.startsWith('http:') ? [client.allowInsecureRequests] : []),
      ],
    });
  }

  private derive(what: string, attempt: string): string {
    return createHmac('sha256', this.key).update(`${what} ${attempt}`).digest('base64url');
  }
}

/** Directories hand out an id as text, as a number, or as a list of one. */
function idIn(claim: unknown): string | null {
  const value: unknown = Array.isArray(claim) && claim.length === 1 ? claim[0] : claim;
  const id = Number.isSafeInteger(value) ? String(value) : value;
  return typeof id === 'string' && /^[^\0\p{Cs}]{1,128}$/u.test(id) ? id : null;
}
