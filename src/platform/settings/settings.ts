export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** The OpenID Connect provider. */
export interface OidcSettings {
  readonly issuer: string;
  readonly clientId: string;
  /** Unset for a public client. */
  readonly clientSecret: string | undefined;
  /** Unset: only linked accounts log in. */
  readonly studentClaim: string | undefined;
  readonly scopes: string | undefined;
}

/** The service's settings, already checked. docs/running/settings.md describes each. */
export abstract class Settings {
  abstract readonly host: string;
  abstract readonly port: number;
  /** Unset on the embedded database. */
  abstract readonly databaseUrl: string | undefined;
  abstract readonly databaseSchema: string;
  abstract readonly databasePoolSize: number;
  abstract readonly databasePreparedStatements: boolean;
  abstract readonly databaseNotifications: boolean;
  abstract readonly writerHoldLimitMs: number;
  abstract readonly consumerLeaseMs: number;
  abstract readonly maxRequestsInFlight: number;
  /** An absolute path. */
  abstract readonly dataDir: string;
  abstract readonly adminToken: string | undefined;
  /** With no slash at its end. It is set whenever `oidc` is. */
  abstract readonly publicUrl: string | undefined;
  abstract readonly oidc: OidcSettings | undefined;
  abstract readonly sessionSeconds: number;
  abstract readonly requestsPerMinute: number;
  abstract readonly trustedProxies: number;
  abstract readonly corsOrigins: readonly string[];
  abstract readonly maxCoursesPerStudent: number;
  abstract readonly seatOfferSeconds: number;
  abstract readonly studentsEditDetails: boolean;
  abstract readonly smtpUrl: string | undefined;
  abstract readonly mailFrom: string;
  abstract readonly redisUrl: string | undefined;
  abstract readonly masterKey: string | undefined;
  abstract readonly formerMasterKey: string | undefined;
  /** Unset: `info` when serving, `warn` for other commands. */
  abstract readonly logLevel: LogLevel | undefined;
}
