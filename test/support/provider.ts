import { generateKeyPairSync, type KeyObject, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
// @ts-expect-error It ships no types.
import Provider from 'oidc-provider';
// @ts-expect-error It ships no types. The subclass below spares each run a warning about this store.
import MemoryAdapter from 'oidc-provider/lib/adapters/memory_adapter.js';
import { freePort } from './postgres.js';

export type TestProvider = Awaited<ReturnType<typeof startProvider>>;

export const newSigningKey = () => generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey;

const FORM = `<!doctype html><title>College</title><link rel="icon" href="data:,">
<form method="post"><label>College user <input name="login"></label><button>Continue</button></form>`;

/**
 * A real OpenID provider on loopback, where anyone signs in by typing a subject. Start the service
 * with `env`, which includes its port, and give students their claim in `users`:
 *
 *     provider.users.set('u1', { student_id: 'ada' });
 *     const { token } = await provider.logIn('u1');
 */
export async function startProvider() {
  const port = await freePort();
  const publicUrl = `http://127.0.0.1:${port}`;
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  // Another site than the service's, as in production, so that browsers apply SameSite.
  const issuer = `http://localhost:${(server.address() as AddressInfo).port}`;
  const key = newSigningKey();
  const users = new Map<string, Record<string, unknown>>();
  const secret = 'a secret: with + and %';
  let forgery: { claims: object; key: KeyObject } | undefined;

  const provider = new Provider(issuer, {
    adapter: class extends MemoryAdapter {},
    clients: [
      {
        client_id: 'rollbook',
        client_secret: secret,
        redirect_uris: [`${publicUrl}/auth/oidc/callback`],
      },
    ],
    jwks: { keys: [key.export({ format: 'jwk' })] },
    cookies: { keys: ['for the tests'] },
    claims: { profile: ['student_id'], email: ['email'] },
    features: { devInteractions: { enabled: false } },
    pkce: { required: () => true },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_: unknown, sub: string) => ({
      accountId: sub,
      claims: () => ({ ...users.get(sub), sub }),
    }),
  });
  provider.use(async (context: any, next: () => Promise<void>) => {
    await next();
    if (!forgery || !context.body?.id_token) return;
    const [header, payload] = context.body.id_token.split('.');
    const claims = {
      ...JSON.parse(Buffer.from(payload, 'base64url').toString()),
      ...forgery.claims,
    };
    const signed = `${header}.${Buffer.from(JSON.stringify(claims)).toString('base64url')}`;
    const signature = sign('sha256', Buffer.from(signed), forgery.key).toString('base64url');
    context.body.id_token = `${signed}.${signature}`;
    forgery = undefined;
  });
  const serve = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url!.startsWith('/interaction/')) return serve(request, response);
    if (request.method === 'GET') return response.setHeader('Content-Type', 'text/html').end(FORM);
    const accountId = new URLSearchParams(await text(request)).get('login');
    const { params } = await provider.interactionDetails(request, response);
    const grant = new provider.Grant({ accountId, clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    const result = accountId
      ? { login: { accountId }, consent: { grantId: await grant.save() } }
      : { error: 'access_denied' };
    await provider.interactionFinished(request, response, result);
  });

  /** Signs in as a browser would, up to the callback, and gives its address and the service's cookie. */
  async function authorise(subject: string) {
    const start = await visit(`${publicUrl}/auth/oidc/login`);
    let [url, jar] = [start.location!, [] as string[]];
    while (url.startsWith(issuer)) {
      const form = url.includes('/interaction/') && new URLSearchParams({ login: subject });
      const step = await visit(url, jar.join('; '), form || undefined);
      if (!step.location) throw new Error(`The provider answered ${step.status}: ${step.page}`);
      [url, jar] = [step.location, [step.cookie, ...jar].filter(Boolean)];
    }
    return { callback: url, cookie: start.cookie };
  }

  return {
    issuer,
    users,
    env: {
      PORT: String(port),
      PUBLIC_URL: publicUrl,
      OIDC_ISSUER: issuer,
      OIDC_CLIENT_ID: 'rollbook',
      OIDC_CLIENT_SECRET: secret,
      OIDC_STUDENT_CLAIM: 'student_id',
    },
    authorise,
    /** A whole login with no browser. A refusal has its `status` and `page`, and no `token`. */
    async logIn(subject: string): Promise<{ status: number; page: string; token?: string }> {
      const { callback, cookie } = await authorise(subject);
      const back = await visit(callback, cookie);
      if (!back.location) return back;
      const session = await visit(`${publicUrl}/auth/oidc/session`, back.cookie, null);
      return { ...session, token: JSON.parse(session.page).token };
    },
    /** The next ID token gets these claims, and is signed with the provider's key or another. */
    forgeNextToken: (claims: object, withKey = key) => void (forgery = { claims, key: withKey }),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

/** One request, with no redirect followed. With a `body`, even null, it is a POST. */
export async function visit(url: string, cookie = '', body?: URLSearchParams | null) {
  const method = body === undefined ? 'GET' : 'POST';
  const response = await fetch(url, { method, body, headers: { cookie }, redirect: 'manual' });
  const location = response.headers.get('location');
  const setCookie = response.headers.getSetCookie();
  return {
    status: response.status,
    page: await response.text(),
    location: location && new URL(location, url).href,
    setCookie,
    cookie: setCookie.map((line) => line.split(';')[0]).join('; '),
  };
}
