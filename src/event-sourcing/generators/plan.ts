import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { kebabCase } from 'change-case';
import { CannotGenerate } from './fields/field.js';
import { parseFields } from './fields/parse-fields.js';
import { aggregate } from './kinds/aggregate.js';
import { command } from './kinds/command.js';
import { context } from './kinds/context.js';
import { event } from './kinds/event.js';
import { fold } from './kinds/fold.js';
import { projector } from './kinds/projector.js';
import { query } from './kinds/query.js';
import { handler, saga } from './kinds/reactions.js';
import { type Links, Subject } from './kinds/subject.js';
import { valueObject } from './kinds/value-object.js';
import { Draft, type DraftOptions, type Project } from './project/draft.js';

type Kind = [generate: (subject: Subject) => unknown, ...links: (keyof Links)[]];

const KINDS = new Map<string, Kind>([
  ['context', [context]],
  ['event', [event]],
  ['command', [command, 'emits']],
  ['query', [query, 'from']],
  ['fold', [fold, 'on']],
  ['aggregate', [aggregate, 'emits']],
  ['value-object', [valueObject]],
  ['projector', [projector, 'on']],
  ['handler', [handler, 'on']],
  ['saga', [saga, 'on', 'sends']],
]);

/** Generated names add to it, and a table's name must fit PostgreSQL's limit. */
const LONGEST_NAME = 38;

export interface Request extends DraftOptions {
  readonly kind: string;
  /** With the folders under the source root before it, as in `billing/InvoiceIssued`. */
  readonly name: string;
  readonly words: readonly string[];
}

export interface FileChange {
  readonly action: 'create' | 'update';
  readonly path: string;
  readonly text: string;
}

/** The files that a request creates or changes. It writes none of them. */
export async function plan(project: Project, request: Request): Promise<FileChange[]> {
  const [generate, ...linkNames] = KINDS.get(request.kind) ?? [];
  if (!generate) {
    throw new CannotGenerate(
      `There is no generator "${request.kind}". Choose from ${[...KINDS.keys()].join(', ')}.`,
    );
  }
  const folders = request.name.split('/');
  const name = checkName(folders.pop() ?? '');
  if (!folders.every((folder) => /^\w[\w-]*$/.test(folder))) {
    throw new CannotGenerate(
      `"${request.name}" must be a name, with folders under ${project.sourceRoot} before it, as in billing/InvoiceIssued.`,
    );
  }
  const links: Partial<Record<keyof Links, string>> = {};
  const fieldWords = request.words.filter((word) => {
    const link = linkNames.find((one) => new RegExp(`^${one}:[A-Z][A-Za-z\\d]*$`).test(word));
    if (link && links[link]) throw new CannotGenerate(`"${link}" is given twice.`);
    if (link) links[link] = word.slice(link.length + 1);
    return !link;
  });
  const draft = new Draft(project, request);
  generate(
    new Subject(
      draft,
      posix.join(project.sourceRoot, ...folders),
      name,
      parseFields(fieldWords),
      links,
    ),
  );

  const changes: FileChange[] = [];
  for (const [path, text] of draft.files) {
    const before = project.read(path);
    if (text === before) continue;
    changes.push({
      action: before === undefined ? 'create' : 'update',
      path,
      text: await format(project, path, text),
    });
  }
  return changes;
}

function checkName(name: string): string {
  if (/^[A-Za-z][A-Za-z\d_-]*$/.test(name) && kebabCase(name).length <= LONGEST_NAME) return name;
  throw new CannotGenerate(
    `The name "${name}" must start with a letter, hold only letters, digits, "-" and "_", and have at most ${LONGEST_NAME} characters in kebab-case.`,
  );
}

interface Prettier {
  resolveConfig(path: string): Promise<object | null>;
  format(text: string, options: object): Promise<string>;
}

/** With the project's own Prettier and settings, if it has them. */
async function format({ root }: Project, path: string, text: string): Promise<string> {
  const filepath = join(root, path);
  let prettier: Prettier;
  try {
    prettier = createRequire(filepath)('prettier') as Prettier;
  } catch {
    return text;
  }
  return prettier.format(text, {
    singleQuote: true,
    ...(await prettier.resolveConfig(filepath)),
    filepath,
  });
}
