import { useEffect, useState } from 'react';
import { path, withQuery } from '../../kit/api/addresses.js';
import { RequestFailed } from '../../kit/api/problem.js';
import { request } from '../../kit/api/request.js';

/** The largest file that the server takes. */
export const MAX_MIB = 10;
const TYPING_PAUSE_MS = 300;

/** A row that was not applied, and why. */
export interface RefusedRow {
  readonly line: number;
  readonly code: string;
  readonly message: string;
  readonly cells: string[];
}

/** One of a file's first rows, as the server read it. */
export interface PreviewRow {
  readonly line: number;
  readonly values: Record<string, string>;
  readonly outcome: 'valid' | 'skipped' | 'refused';
}

/** What became of a file, or would. */
export interface Report {
  readonly importId: number | null;
  readonly rows: number;
  readonly applied: number;
  readonly refused: number;
  readonly skipped: number;
  readonly reasons: Record<string, number>;
  readonly alreadyImported: boolean;
  readonly format: string | null;
  readonly ignoredColumns: string[];
  readonly warnings: { code: string; message: string }[];
  readonly preview: PreviewRow[];
  readonly refusedRows: RefusedRow[];
}

/** What the server needs to be told before it can read a file. */
export interface Need {
  readonly option?: 'encoding' | 'dateOrder' | 'column';
  readonly missing?: string[];
  readonly found?: string[];
}

/** A file, and how to read it. */
export interface Upload {
  readonly kind: string;
  readonly file: File;
  readonly encoding?: string;
  readonly dateOrder?: string;
  readonly capacity?: string;
  /** The file's names for our columns. */
  readonly columns?: Readonly<Record<string, string>>;
}

/** A file that cannot be read, told without the names of parameters. */
export class Unreadable extends Error {
  constructor(
    message: string,
    readonly need: Need,
  ) {
    super(message);
  }
}

/** Sends the file as it is on the disk now. */
export async function send(
  { kind, file, columns = {}, ...options }: Upload,
  flags: Partial<Record<'dryRun' | 'keep' | 'update' | 'again', boolean>>,
  signal?: AbortSignal,
): Promise<Report> {
  if (file.size > MAX_MIB * 2 ** 20) {
    throw new Error(`The file is larger than ${MAX_MIB} MiB. Split it, and import each part.`);
  }
  const content = await file.arrayBuffer().catch(() => {
    throw new Error('The file has changed since you chose it. Choose it again.');
  });
  const column = Object.entries(columns).flatMap(([ours, theirs]) =>
    theirs ? `${ours}=${theirs}` : [],
  );
  const query = { ...options, ...flags, column, fileName: file.name };
  const body = new Blob([content], { type: 'text/csv' });
  try {
    return await request(withQuery(path`/imports/${kind}`, query), {
      method: 'POST',
      body,
      signal,
    });
  } catch (error) {
    const details = error instanceof RequestFailed ? error.problem.details : undefined;
    throw typeof details?.fault === 'string' ? new Unreadable(details.fault, details) : error;
  }
}

/** The answer to a dry run. */
export interface Trial {
  readonly upload: Upload;
  readonly report?: Report;
  readonly error?: unknown;
}

/** Tries an upload without storing it, again whenever it changes. Gives the latest answer. */
export function useTrial(upload: Upload | undefined): Trial | undefined {
  const [trial, setTrial] = useState<Trial>();
  useEffect(() => {
    if (!upload) return undefined;
    const stale = new AbortController();
    const timer = setTimeout(() => {
      void send(upload, { dryRun: true }, stale.signal)
        .then(
          (report) => ({ upload, report }),
          (error: unknown) => ({ upload, error }),
        )
        .then((answer) => stale.signal.aborted || setTrial(answer));
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stale.abort();
    };
  }, [upload]);
  return trial?.upload.file === upload?.file && trial?.upload.kind === upload?.kind
    ? trial
    : undefined;
}

/** Whether the file's accents were read by a guess. */
export function isGuessed(report: Report | undefined): boolean {
  return report?.warnings.some(({ code }) => code === 'encoding_guessed') ?? false;
}
