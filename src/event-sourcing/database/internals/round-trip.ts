import pg, { type ClientBase, type Connection, type FieldDef } from 'pg';

export interface Statement {
  readonly text: string;
  readonly values: readonly unknown[];
  /** With a name, the statement stays prepared on its connection. */
  readonly name?: string;
}

export interface Answer {
  readonly rows: unknown[];
  /** What PostgreSQL says it did, such as `COMMIT` or `INSERT 0 3`. */
  command: string;
  /** What a type parser threw. The statement itself has run. */
  unreadable?: { error: unknown };
}

/** The answers to the statements that ran. After an error, PostgreSQL skips the rest. */
export interface RoundTripResult {
  readonly answers: readonly Answer[];
  readonly error?: Error;
}

interface RowParser {
  addFields(fields: FieldDef[]): void;
  parseRow(fields: unknown[]): unknown;
}

const { Result, utils } = pg as unknown as {
  Result: new (rowMode: undefined, types: ClientBase) => RowParser;
  utils: { prepareValue: (value: unknown) => unknown };
};

/** For each connection, the statements that are prepared on it, with the parser of their rows. */
const preparedOn = new WeakMap<ClientBase, Map<string, RowParser>>();

/**
 * Several statements in one packet, with one Sync message behind the last, so that the server also
 * answers in one packet. Outside BEGIN and COMMIT, they form one transaction. It extends `Query`,
 * since a pool with `pipeline: true` takes no other class.
 */
class RoundTrip extends pg.Query {
  private readonly prepared: Map<string, RowParser>;
  private parser: RowParser | undefined;
  private answer: Answer = { rows: [], command: '' };

  constructor(
    private readonly client: ClientBase,
    private readonly statements: readonly Statement[],
    private readonly answers: Answer[],
    done: (error: Error | undefined) => void,
  ) {
    super({ text: statements.at(-1)?.text ?? '' }, done);
    this.prepared = preparedOn.get(client) ?? new Map<string, RowParser>();
    preparedOn.set(client, this.prepared);
    this.parser = this.knownParser();
  }

  override submit = (connection: Connection): void => {
    const parsed = new Set<string>();
    // The stream of PGlite has no cork.
    const stream: Partial<Connection['stream']> = connection.stream;
    stream.cork?.();
    for (const { text, values, name = '' } of this.statements) {
      const isNew = !this.prepared.has(name) && !parsed.has(name);
      if (isNew && name) {
        // The server may still have it, after an error or from an earlier client of a shared PGlite.
        connection.close({ type: 'S', name }, true);
        parsed.add(name);
      }
      if (isNew) connection.parse({ text, name, types: [] }, true);
      connection.bind({ statement: name, values: values as string[] }, true);
      if (isNew) connection.describe({ type: 'P', name: '' }, true);
      connection.execute({}, true);
    }
    connection.sync();
    stream.uncork?.();
  };

  handleRowDescription({ fields }: { fields: FieldDef[] }): void {
    this.parser = new Result(undefined, this.client);
    this.parser.addFields(fields);
  }

  handleDataRow({ fields }: { fields: unknown[] }): void {
    try {
      this.answer.rows.push((this.parser as RowParser).parseRow(fields));
    } catch (error) {
      this.answer.unreadable ??= { error };
    }
  }

  handleCommandComplete({ text }: { text: string }): void {
    const name = this.statements[this.answers.length]?.name;
    if (name) this.prepared.set(name, this.parser ?? new Result(undefined, this.client));
    this.answer.command = text;
    this.answers.push(this.answer);
    this.answer = { rows: [], command: '' };
    this.parser = this.knownParser();
  }

  /** PostgreSQL refuses to run a prepared statement whose columns have changed, so this stays right. */
  private knownParser(): RowParser | undefined {
    return this.prepared.get(this.statements[this.answers.length]?.name ?? '');
  }
}

/** Turns values into what is sent, so that one that cannot be sent fails before any packet is begun. */
export function wireValues(values: readonly unknown[]): unknown[] {
  return values.map((value) => utils.prepareValue(value));
}

/** Sends statements whose values came from `wireValues`. It never rejects. */
export function roundTrip(
  client: ClientBase,
  statements: readonly Statement[],
): Promise<RoundTripResult> {
  if (!('connection' in client)) return oneByOne(client, statements);
  return new Promise((resolve) => {
    const answers: Answer[] = [];
    const done = (error: Error | undefined): void => {
      // The statement that failed is prepared anew next time, in case its table has changed.
      if (error) preparedOn.get(client)?.delete(statements[answers.length]?.name ?? '');
      resolve({ answers, error: error ?? undefined });
    };
    client.query(new RoundTrip(client, statements, answers, done));
  });
}

/** For pg-native, which TypeORM takes whenever it is installed, and which hides the protocol. */
async function oneByOne(
  client: ClientBase,
  statements: readonly Statement[],
): Promise<RoundTripResult> {
  const answers: Answer[] = [];
  try {
    for (const { text, name, values } of statements) {
      answers.push(await client.query({ text, name, values: [...values] }));
    }
    return { answers };
  } catch (error) {
    return { answers, error: error as Error };
  }
}
