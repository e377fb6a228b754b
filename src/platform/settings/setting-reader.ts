export type Environment = Readonly<Record<string, string | undefined>>;

/** Reads typed values from the environment, and gathers every complaint so all are shown at once. */
export class SettingReader {
  readonly complaints: string[] = [];

  constructor(private readonly env: Environment) {}

  /** An empty value counts as unset, since compose files and templates leave such values. */
  text(name: string): string | undefined {
    return this.env[name]?.trim() || undefined;
  }

  matching(name: string, pattern: RegExp, expected: string): string | undefined {
    return this.checked(name, (value) => pattern.test(value), expected);
  }

  integer(name: string, min: number, max: number): number | undefined {
    const fits = (value: string): boolean => /^\d+$/.test(value) && +value >= min && +value <= max;
    const value = this.checked(name, fits, `a whole number from ${min} to ${max}`);
    return value === undefined ? undefined : Number(value);
  }

  oneOf<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const find = (value?: string): T | undefined => choices.find((c) => c === value?.toLowerCase());
    return find(this.checked(name, (value) => !!find(value), `one of ${choices.join(', ')}`));
  }

  flag(name: string): boolean | undefined {
    const value = this.matching(name, /^(true|false|1|0|on|off|yes|no)$/i, 'true or false');
    return value === undefined ? undefined : /^(true|1|on|yes)$/i.test(value);
  }

  origins(name: string): string[] | undefined {
    const split = (value: string): string[] => value.split(',').map((origin) => origin.trim());
    const isOrigin = (text: string): boolean => URL.canParse(text) && new URL(text).origin === text;
    const expected = 'origins such as https://portal.example.edu, with no path, between commas';
    const value = this.checked(name, (list) => split(list).every(isOrigin), expected);
    return value === undefined ? undefined : split(value);
  }

  /** An address on the web that paths can be added to. */
  site(name: string, example: string): URL | undefined {
    const isSite = (text: string): boolean =>
      /^https?:\/\/[^/@?#\s]+(\/[^?#\s]*)?$/i.test(text) && URL.canParse(text);
    const value = this.secret(name, isSite, `a URL such as ${example}, with no user, query or #`);
    return value === undefined ? undefined : new URL(value);
  }

  /** The complaint never repeats the value. */
  secret(name: string, isValid: (value: string) => boolean, expected: string): string | undefined {
    const value = this.text(name);
    if (value === undefined || isValid(value)) return value;
    this.complaints.push(`${name} must be ${expected}.`);
    return undefined;
  }

  /** A URL may hold a password, so it is treated as a secret. */
  url(name: string, schemes: readonly string[]): string | undefined {
    const starts = schemes.map((scheme) => `${scheme}://`);
    // PostgreSQL allows a user with no host (a socket named in the query), which URL does not.
    const isValid = (value: string): boolean =>
      starts.some((start) => value.startsWith(start)) &&
      (URL.canParse(value) || URL.canParse(value.replace('@/', '@localhost/')));
    const expected = `a URL that starts with ${starts.join(' or ')}, with special characters of its password percent-encoded`;
    return this.secret(name, isValid, expected);
  }

  private checked(
    name: string,
    isValid: (value: string) => boolean,
    expected: string,
  ): string | undefined {
    return this.secret(name, isValid, `${expected}, not ${JSON.stringify(this.text(name))}`);
  }
}
