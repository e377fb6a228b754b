import { resolve } from 'node:path';
import { loadSettings } from './load-settings.js';

describe('settings', () => {
  it('have defaults, which an empty value leaves in place', () => {
    expect(loadSettings({ PORT: '', DATABASE_URL: ' ' })).toMatchObject({
      host: '127.0.0.1',
      port: 3000,
      databaseUrl: undefined,
      databaseSchema: 'rollbook',
      databasePoolSize: 10,
      databasePreparedStatements: true,
      dataDir: resolve('data'),
      maxCoursesPerStudent: 10,
      seatOfferSeconds: 172800,
    });
  });

  it('are read as their types', () => {
    const env = { PORT: '80', DATABASE_PREPARED_STATEMENTS: 'Off', LOG_LEVEL: 'WARN' };
    expect(loadSettings(env)).toMatchObject({
      port: 80,
      databasePreparedStatements: false,
      logLevel: 'warn',
    });
  });

  it.each(['postgres://u:p%40@[::1]:5432/db', 'postgresql://u@/db?host=/run/postgresql'])(
    'accept the database URL %s',
    (url) => expect(loadSettings({ DATABASE_URL: url }).databaseUrl).toBe(url),
  );

  it.each([
    ['HOST', 'http://localhost'],
    ['PORT', '65536'],
    ['PORT', '80a'],
    ['DATABASE_URL', 'mysql://localhost/db'],
    ['DATABASE_SCHEMA', 'a"; drop'],
    ['DATABASE_SCHEMA', 'pg_catalog'],
    ['DATABASE_POOL_SIZE', '0'],
    ['DATABASE_PREPARED_STATEMENTS', 'maybe'],
    ['DATABASE_NOTIFICATIONS', 'maybe'],
    ['ADMIN_TOKEN', 'x'.repeat(15)],
    ['PUBLIC_URL', 'rollbook.example.edu'],
    ['PUBLIC_URL', 'https://example.edu/?a'],
    ['OIDC_ISSUER', 'http://login.example.edu'],
    ['SESSION_SECONDS', '0'],
    ['REQUESTS_PER_MINUTE', '0'],
    ['TRUSTED_PROXIES', 'true'],
    ['CORS_ORIGINS', '*'],
    ['CORS_ORIGINS', 'https://a.example,https://b.example/'],
    ['MAX_COURSES_PER_STUDENT', '1.5'],
    ['SEAT_OFFER_SECONDS', '-1'],
    ['SMTP_URL', 'mail.example.org'],
    ['REDIS_URL', 'localhost:6379'],
    ['MASTER_KEY', 'short'],
    ['LOG_LEVEL', 'loud'],
    ['WRITER_HOLD_LIMIT_MS', '15'],
    ['CONSUMER_LEASE_MS', '15'],
    ['MAX_REQUESTS_IN_FLIGHT', '0'],
  ])('refuse %s=%s by name', (name, value) => {
    expect(() => loadSettings({ [name]: value })).toThrow(`${name} must be`);
  });

  it('ask for what a provider needs', () => {
    expect(() => loadSettings({ OIDC_ISSUER: 'https://login.example.edu' })).toThrow(
      /OIDC_CLIENT_ID must be set[^]*PUBLIC_URL must be set/,
    );
  });

  it('list every fault at once, and repeat no secret', () => {
    const load = () =>
      loadSettings({ PORT: 'x', DATABASE_URL: 'pg://u:hunter2@h/db', ADMIN_TOKEN: 'hunter2' });
    expect(load).toThrow(/PORT .*not "x"[^]*DATABASE_URL[^]*ADMIN_TOKEN/);
    expect(load).not.toThrow(/hunter2/);
  });
});
