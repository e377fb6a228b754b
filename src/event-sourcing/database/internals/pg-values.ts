import type { DataSource } from 'typeorm';

interface TypeParsers {
  getTypeParser(oid: number, format: 'text'): (text: string) => unknown;
}

interface PostgresDriver {
  readonly postgres: {
    readonly types: TypeParsers;
    readonly utils: { prepareValue(value: unknown): string | Buffer | null };
  };
}

/** What node-postgres sends for a parameter with this value. */
export function parameterOf({ driver }: DataSource, value: unknown): string | Buffer | null {
  return (driver as unknown as PostgresDriver).postgres.utils.prepareValue(value);
}

/** What node-postgres makes of the server's text, with any parser that the application has set. */
export function parseValue({ driver, options }: DataSource, oid: number, text: string): unknown {
  const own = (options.extra as { types?: TypeParsers } | undefined)?.types;
  return (own ?? (driver as unknown as PostgresDriver).postgres.types).getTypeParser(
    oid,
    'text',
  )(text);
}
