import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import type { CliCall, CliCommandOptions, CliRunnable } from '../operations/cli/cli-command.js';
import { CannotGenerate } from './fields/field.js';
import type { Project } from './project/draft.js';

/** The `generate` command, for the `standaloneCommands` of `runCli`. */
export const GENERATE: CliCommandOptions & CliRunnable = {
  name: 'generate',
  description:
    'Write a context, event, command, query, fold, aggregate, value-object, projector, handler or saga, and its spec',
  arguments: ['<kind>', '<name>', '[field:type...]'],
  options: [
    { flags: '--force', description: 'overwrite files that exist' },
    { flags: '--dry-run', description: 'list the files, and write none' },
    { flags: '--no-spec', description: 'write no spec' },
    { flags: '--skip-import', description: 'register nothing in a module' },
  ],

  async run(call: CliCall) {
    const [kind = '', name = '', ...words] = call.args;
    const project = projectAround(call.cwd);
    const { plan } = await import('./plan.js').catch(explainMissingTypeScript);
    const changes = await plan(project, { ...call.options, kind, name, words });
    for (const { action, path, text } of changes) {
      if (!call.options.dryRun) {
        mkdirSync(dirname(join(project.root, path)), { recursive: true });
        writeFileSync(join(project.root, path), text);
      }
      call.say(`${action.toUpperCase()} ${path}`);
    }
    if (call.options.dryRun) call.say('This was a dry run: nothing was written.');
    return changes.map(({ action, path }) => ({ action, path }));
  },
};

function explainMissingTypeScript(error: Error): never {
  if (!error.message.includes("'typescript'")) throw error;
  throw new CannotGenerate('Generators need TypeScript. Run "npm install --save-dev typescript".');
}

function projectAround(cwd: string): Project {
  let root = cwd;
  while (!existsSync(join(root, 'package.json'))) {
    if (dirname(root) === root)
      throw new CannotGenerate(
        `There is no package.json in ${cwd} or above it. Run this in a Nest project.`,
      );
    root = dirname(root);
  }
  const read = (path: string): string | undefined =>
    existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8') : undefined;
  const config = JSON.parse(read('nest-cli.json')?.trim() ?? '{}') as { sourceRoot?: string };
  const sourceRoot = posix.join(config.sourceRoot ?? 'src', '.');
  const folder = join(root, sourceRoot);
  if (!existsSync(folder))
    throw new CannotGenerate(`${folder} does not exist. Set "sourceRoot" in nest-cli.json.`);
  const sources = (): string[] =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) =>
      posix.join(sourceRoot, ...path.split(sep)),
    );
  return { root, sourceRoot, read, sources };
}
