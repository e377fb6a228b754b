import { Controller, Get, HttpCode, Logger, Post, Req, Res } from '@nestjs/common';
import { ApiFoundResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { CookieOptions, Request, Response } from 'express';
import { Clock } from '../../event-sourcing/index.js';
import { ApiProblems, Public, RateLimited, Settings } from '../../platform/index.js';
import { LoginThrottle } from '../credentials/login-throttle.js';
import { randomSecret } from '../credentials/random-secret.js';
import { NoProvider } from '../errors.js';
import { LIFETIME_MS } from '../one-time-secrets/one-time-secrets.js';
import { OidcClient, type ProviderUser } from '../provider/oidc-client.js';
import { ProviderLogins } from '../provider/provider-logins.js';
import { SignInRefused } from '../provider/sign-in-refused.js';
import { LogInResponse } from './auth.dto.js';

const ATTEMPT_LIFETIME_MS = 600_000;
const NO_PROVIDER = { 404: ['provider_not_set'] };

/**
 * A browser's way through the provider. One cookie binds it to that browser: it holds the attempt
 * on the way there, and a ticket on the way back, which the console trades for the session's token.
 */
@ApiTags('Accounts')
@Public()
@Controller('auth/oidc')
export class OidcController {
  private readonly logger = new Logger('SignIn');
  private readonly cookieName: string;
  private readonly cookieOptions: CookieOptions;

  constructor(
    private readonly client: OidcClient,
    private readonly logins: ProviderLogins,
    private readonly throttle: LoginThrottle,
    private readonly settings: Settings,
    private readonly clock: Clock,
  ) {
    const secure = settings.publicUrl?.startsWith('https:') ?? false;
    // With this prefix, no other host of the college's domain can plant the cookie.
    this.cookieName = secure ? '__Host-rollbook-login' : 'rollbook-login';
    this.cookieOptions = { httpOnly: true, sameSite: 'lax', secure, path: '/' };
  }

  @Get('login')
  @ApiOperation({ operationId: 'startProviderLogin', summary: 'Send a browser to the provider' })
  @ApiFoundResponse({ description: "To the provider's sign-in page." })
  @ApiProblems(NO_PROVIDER)
  start(@Res() response: Response): Promise<void> {
    return this.redirect(response, async () => {
      const attempt = `${this.clock.now().getTime() + ATTEMPT_LIFETIME_MS}.${randomSecret()}`;
      const url = await this.client
        .authorizationUrl(attempt)
        .catch((error: unknown) => this.fail('unavailable', error));
      return { to: url.href, cookie: attempt, maxAge: ATTEMPT_LIFETIME_MS };
    });
  }

  @Get('callback')
  @ApiOperation({ operationId: 'endProviderLogin', summary: 'Where the provider sends it back' })
  @ApiFoundResponse({ description: 'To the console. A refusal is a page that says why.' })
  @ApiProblems(NO_PROVIDER)
  callback(@Req() request: Request, @Res() response: Response): Promise<void> {
    return this.redirect(response, async () => {
      const ticket = await this.logins.issueTicket(await this.userOf(request));
      const to = `${this.settings.publicUrl}/console/signed-in`;
      return { to, cookie: ticket, maxAge: LIFETIME_MS.ticket };
    });
  }

  @Post('session')
  @HttpCode(200)
  @ApiOperation({
    operationId: 'getProviderToken',
    summary: "Trade the login's cookie for a token",
  })
  @ApiOkResponse({ type: LogInResponse, description: 'The token.' })
  @ApiProblems({ ...NO_PROVIDER, 401: ['unauthenticated'] })
  async session(
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<LogInResponse> {
    if (!this.settings.oidc) throw new NoProvider();
    const login = await this.logins.redeem(this.cookieOf(request));
    response.clearCookie(this.cookieName, this.cookieOptions);
    return login;
  }

  private async userOf(request: Request): Promise<ProviderUser> {
    const attempt = this.cookieOf(request);
    const query = new URL(request.originalUrl, this.settings.publicUrl).searchParams;
    // The state is a keyed hash of the attempt, so a match also shows that its time is our own.
    const isLive = Number(attempt.split('.')[0]) > this.clock.now().getTime();
    if (!isLive || query.get('state') !== this.client.stateOf(attempt)) {
      throw new SignInRefused('expired');
    }
    if (query.get('error') === 'access_denied') throw new SignInRefused('declined');
    const user = await this.throttle.providerAttempt(attempt, request.ip ?? '', () =>
      this.client.userOf(attempt, query).catch((error: unknown) => this.fail('failed', error)),
    );
    if (!user) throw new SignInRefused('expired');
    return user;
  }

  private async redirect(
    response: Response,
    step: () => Promise<{ to: string; cookie: string; maxAge: number }>,
  ): Promise<void> {
    if (!this.settings.oidc) throw new NoProvider();
    try {
      const { to, cookie, maxAge } = await step();
      response.cookie(this.cookieName, cookie, { ...this.cookieOptions, maxAge }).redirect(to);
    } catch (error) {
      const refusal = error instanceof RateLimited ? new SignInRefused('rate_limited') : error;
      if (!(refusal instanceof SignInRefused)) throw error;
      response.status(refusal.status).send(refusal.page(`${this.settings.publicUrl}/console/`));
    }
  }

  private cookieOf({ headers }: Request): string {
    return (
      new RegExp(`(?:^|; *)${this.cookieName}=([\\w.-]+)`).exec(headers.cookie ?? '')?.[1] ?? ''
    );
  }

  private fail(reason: 'failed' | 'unavailable', error: unknown): never {
    this.logger.warn(`A login through OIDC_ISSUER failed: ${wordsOf(error).slice(0, 500)}`);
    throw new SignInRefused(reason);
  }
}

/** The messages alone, since the library's errors also carry tokens and claims. */
function wordsOf(error: unknown): string {
  const {
    message,
    error: code,
    error_description,
    cause,
  } = Object(error) as Record<string, unknown>;
  const words = [message, code, error_description, cause && wordsOf(cause)];
  return words.filter((word) => word && typeof word === 'string').join(': ');
}
