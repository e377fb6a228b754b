import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { CannotGenerate } from '../fields/field.js';
import { type Importable, LIBRARY_NAMES, withImports } from './imports.js';
import { parseSource } from './read-class.js';
import { type ModuleList, register } from './register.js';

/** A Nest project, on disk or in a schematic's tree. Paths are relative to its root, with "/". */
export interface Project {
  readonly root: string;
  readonly sourceRoot: string;
  read(path: string): string | undefined;
  /** Every file under the source root. */
  sources(): string[];
}

export interface DraftOptions {
  readonly force?: boolean;
  readonly spec?: boolean;
  readonly skipImport?: boolean;
}

interface Manifest {
  readonly name?: string;
  readonly type?: string;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly peerDependencies?: object;
}

const SLIM_PACKAGE = 'rollbook-toolkit';

const TOOLKIT = {
  rollbook: 'src/event-sourcing/index.ts',
  'rollbook/testing': 'src/event-sourcing/testing/index.ts',
};

function isRunningSlim(): boolean {
  const own = new URL('../../../../package.json', import.meta.url);
  return (JSON.parse(readFileSync(own, 'utf8')) as Manifest).name === SLIM_PACKAGE;
}

/** The project as it will be. Nothing is written until a whole request has succeeded. */
export class Draft {
  readonly files = new Map<string, string>();
  private readonly existing: string[];
  private readonly manifest: Manifest;
  /** Names of the project that generated code may use, each with the path of its file. */
  private readonly known = new Map<string, Importable>();

  constructor(
    readonly project: Project,
    private readonly options: DraftOptions,
  ) {
    this.existing = project
      .sources()
      .filter((path) => /(?<!\.spec|\.d)\.ts$/.test(path))
      .sort();
    this.manifest = JSON.parse(project.read('package.json')?.trim() ?? '{}') as Manifest;
  }

  /** Finds an exported class, and lets generated code use it. Of several, the one nearest to `folder`. */
  findClass(name: string, folder: string): ts.ClassDeclaration | undefined {
    const paths = [...new Set([...this.existing, ...this.files.keys()])];
    const isNear = (path: string): number => Number(path.startsWith(`${folder}/`));
    for (const path of paths.sort((a, b) => isNear(b) - isNear(a))) {
      const text = this.read(path) ?? '';
      if (!text.includes(`export class ${name}`) || this.isToolkit(path)) continue;
      const classes = parseSource(path, text).statements.filter(ts.isClassDeclaration);
      const found = classes.find((one) => one.name?.text === name);
      if (!found) continue;
      this.offer(path, name);
      return found;
    }
    return undefined;
  }

  /** Lets generated code use a name that a file exports. */
  offer(path: string, name: string, isType = false): void {
    this.known.set(name, { name, from: path, isType });
  }

  add(path: string, body: string): void {
    if (path.endsWith('.spec.ts') && this.options.spec === false) return;
    if (!this.options.force && this.project.read(path) !== undefined) {
      throw new CannotGenerate(
        `${path} exists. Choose another name, or overwrite it with "rollbook generate --force".`,
      );
    }
    for (const [, keyword, name = ''] of body.matchAll(/^export (class|const|interface) (\w+)/gm)) {
      this.assertFree(name, path);
      this.offer(path, name, keyword === 'interface');
    }
    const libraries = LIBRARY_NAMES.map((one) => ({ ...one, from: this.library(path, one.from) }));
    const others = [...this.known.values()].filter(({ from }) => from !== path);
    this.files.set(
      path,
      withImports(body, [
        ...libraries,
        ...others.map((one) => ({ ...one, from: this.specifier(path, one.from) })),
      ]),
    );
  }

  /** Lists a class of the file at `path` in the nearest module: in `folder`, or above it. */
  register(list: ModuleList, name: string, path: string, folder: string): void {
    if (this.options.skipImport) return;
    const module = this.moduleOver(folder);
    const text = this.read(module) ?? '';
    this.files.set(module, register(module, text, list, name, this.specifier(module, path)));
  }

  specifier(importer: string, target: string): string {
    const path = posix
      .relative(posix.dirname(importer), target)
      .replace(/\.ts$/, this.manifest.type === 'module' ? '.js' : '');
    return path.startsWith('../') ? path : `./${path}`;
  }

  /** How a file imports a library. The toolkit has the name under which the project has it. */
  private library(importer: string, name: string): string {
    const source = TOOLKIT[name as keyof typeof TOOLKIT] as string | undefined;
    if (source === undefined) return name;
    if (this.manifest.name === 'rollbook') return this.specifier(importer, source);
    const { dependencies, devDependencies, peerDependencies } = this.manifest;
    const listed = { ...dependencies, ...devDependencies, ...peerDependencies };
    // A workspace may list the package further up, and then the one that runs is the installed one.
    const isSlim = SLIM_PACKAGE in listed || (!('rollbook' in listed) && isRunningSlim());
    return isSlim ? name.replace('rollbook', SLIM_PACKAGE) : name;
  }

  private read(path: string): string | undefined {
    return this.files.get(path) ?? this.project.read(path);
  }

  private isToolkit(path: string): boolean {
    return this.manifest.name === 'rollbook' && path.startsWith('src/event-sourcing/');
  }

  private assertFree(name: string, path: string): void {
    if (
      LIBRARY_NAMES.some((one) => one.name === name) ||
      ['Date', 'String', 'Number', 'Boolean', 'BigInt', 'Object', 'Promise'].includes(name)
    ) {
      throw new CannotGenerate(
        `Generated code needs the name ${name} for something else. Choose another.`,
      );
    }
    const rival = this.findClass(name, posix.dirname(path))?.getSourceFile().fileName;
    if (rival !== undefined && rival !== path) {
      throw new CannotGenerate(`${rival} already has a class ${name}. Choose another name.`);
    }
  }

  private moduleOver(start: string): string {
    for (let folder = start; ; folder = posix.dirname(folder)) {
      const modules = this.existing.filter(
        (path) => posix.dirname(path) === folder && path.endsWith('.module.ts'),
      );
      const usual = ['app', posix.basename(folder)].map((name) =>
        posix.join(folder, `${name}.module.ts`),
      );
      const found = modules.find((path) => usual.includes(path)) ?? modules[0];
      if (found) return found;
      if (folder === '.' || folder === this.project.sourceRoot) break;
    }
    throw new CannotGenerate(
      `There is no *.module.ts in ${start} or above it. Create one, or use --skip-import.`,
    );
  }
}
