import { resolve } from 'node:path';
import { SettingReader, type Environment } from './setting-reader.js';
import { LOG_LEVELS, type OidcSettings, type Settings } from './settings.js';

const ONE_YEAR_IN_SECONDS = 365 * 24 * 60 * 60;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

class InvalidSettings extends Error {
  readonly code = 'invalid_settings';

  constructor(complaints: readonly string[]) {
    super(['Mend these settings, in the environment or in .env:', ...complaints].join('\n  '));
  }
}

/** Checks the environment's settings and fills in the defaults. */
export function loadSettings(env: Environment): Settings {
  const read = new SettingReader(env);
  const settings: Settings = {
    host: read.matching('HOST', /^[\w.:%-]+$/, 'a host name or an IP address') ?? '127.0.0.1',
    port: read.integer('PORT', 0, 65535) ?? 3000,
    databaseUrl: read.url('DATABASE_URL', ['postgres', 'postgresql']),
    databaseSchema:
      read.matching(
        'DATABASE_SCHEMA',
        /^(?!pg_)[a-z_][a-z0-9_]{0,47}$/,
        'up to 48 lower-case letters, digits and underscores, with no digit or pg_ in front',
      ) ?? 'rollbook',
    databasePoolSize: read.integer('DATABASE_POOL_SIZE', 1, 1000) ?? 10,
    databasePreparedStatements: read.flag('DATABASE_PREPARED_STATEMENTS') ?? true,
    databaseNotifications: read.flag('DATABASE_NOTIFICATIONS') ?? true,
    writerHoldLimitMs: read.integer('WRITER_HOLD_LIMIT_MS', 500, 600_000) ?? 15_000,
    consumerLeaseMs: read.integer('CONSUMER_LEASE_MS', 500, 600_000) ?? 15_000,
    maxRequestsInFlight: read.integer('MAX_REQUESTS_IN_FLIGHT', 1, 1_000_000) ?? 2000,
    dataDir: resolve(read.text('DATA_DIR') ?? 'data'),
    adminToken: read.secret(
      'ADMIN_TOKEN',
      (token) => /^[ -~]{16,1024}$/.test(token),
      '16 to 1,024 printable ASCII characters',
    ),
    publicUrl: read.site('PUBLIC_URL', 'https://rollbook.example.edu')?.href.replace(/\/+$/, ''),
    oidc: readOidc(read),
    sessionSeconds: read.integer('SESSION_SECONDS', 1, ONE_YEAR_IN_SECONDS) ?? 43_200,
    requestsPerMinute: read.integer('REQUESTS_PER_MINUTE', 1, 1_000_000_000) ?? 1200,
    trustedProxies: read.integer('TRUSTED_PROXIES', 0, 16) ?? 0,
    corsOrigins: read.origins('CORS_ORIGINS') ?? [],
    maxCoursesPerStudent: read.integer('MAX_COURSES_PER_STUDENT', 1, 1_000_000) ?? 10,
    seatOfferSeconds: read.integer('SEAT_OFFER_SECONDS', 1, ONE_YEAR_IN_SECONDS) ?? 172_800,
    studentsEditDetails: read.flag('STUDENTS_EDIT_DETAILS') ?? true,
    smtpUrl: read.url('SMTP_URL', ['smtp', 'smtps']),
    mailFrom:
      read.matching(
        'MAIL_FROM',
        /^[\w.+-]{1,64}@[A-Za-z\d.-]{1,189}$/,
        'a bare address, like registrar@example.org',
      ) ?? 'rollbook@localhost',
    redisUrl: read.url('REDIS_URL', ['redis', 'rediss']),
    masterKey: read.secret('MASTER_KEY', (key) => key.length >= 16, '16 characters or more'),
    formerMasterKey: read.secret(
      'FORMER_MASTER_KEY',
      (key) => key.length >= 16,
      '16 characters or more',
    ),
    logLevel: read.oneOf('LOG_LEVEL', LOG_LEVELS),
  };
  if (read.complaints.length > 0) throw new InvalidSettings(read.complaints);
  return Object.freeze(settings);
}

function readOidc(read: SettingReader): OidcSettings | undefined {
  const issuer = read.site('OIDC_ISSUER', 'https://login.example.edu');
  const clientId = read.text('OIDC_CLIENT_ID');
  const options = {
    clientSecret: read.text('OIDC_CLIENT_SECRET'),
    studentClaim: read.text('OIDC_STUDENT_CLAIM'),
    scopes: read.text('OIDC_SCOPES'),
  };
  if (!issuer) return undefined;
  if (issuer.protocol === 'http:' && !LOOPBACK.test(issuer.hostname)) {
    read.complaints.push('OIDC_ISSUER must be an https:// URL, unless it is on this machine.');
  }
  for (const name of ['OIDC_CLIENT_ID', 'PUBLIC_URL']) {
    if (!read.text(name)) read.complaints.push(`${name} must be set, since OIDC_ISSUER is.`);
  }
  return clientId ? { issuer: issuer.href, clientId, ...options } : undefined;
}
