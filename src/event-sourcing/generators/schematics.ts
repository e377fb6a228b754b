import { posix } from 'node:path';
import { plan } from './plan.js';

/** What is used of a schematic's tree. The host brings the devkit, so the package needs none. */
interface Tree {
  read(path: string): Buffer | null;
  create(path: string, text: string): void;
  overwrite(path: string, text: string): void;
  getDir(path: string): { visit(visitor: (path: string) => void): void };
}

/** What `nest generate` passes on. A flag may arrive as text. */
interface NestOptions {
  readonly name?: string;
  readonly path?: string;
  readonly sourceRoot?: string;
  readonly spec?: boolean | string;
  readonly skipImport?: boolean | string;
}

type Schematic = (options: NestOptions) => (tree: Tree) => Promise<void>;

/** `nest generate` takes one argument after the name: a folder, or fields with "/" between them. */
function schematic(kind: string): Schematic {
  return ({ name = '', path = '', sourceRoot = 'src', spec, skipImport }) =>
    async (tree) => {
      const project = {
        root: process.cwd(),
        sourceRoot: posix.join(sourceRoot, '.'),
        read: (file: string) => tree.read(file)?.toString(),
        sources: () => {
          const files: string[] = [];
          tree.getDir(sourceRoot).visit((file) => files.push(file.slice(1)));
          return files;
        },
      };
      const parts = path.split('/').filter(Boolean);
      const changes = await plan(project, {
        kind,
        name: [...parts.filter((part) => !part.includes(':')), name].join('/'),
        words: parts.filter((part) => part.includes(':')),
        spec: String(spec) !== 'false',
        skipImport: String(skipImport) === 'true',
      });
      for (const change of changes) {
        tree[change.action === 'create' ? 'create' : 'overwrite'](change.path, change.text);
      }
    };
}

export const context = schematic('context');
export const event = schematic('event');
export const command = schematic('command');
export const query = schematic('query');
export const fold = schematic('fold');
export const aggregate = schematic('aggregate');
export const valueObject = schematic('value-object');
export const projector = schematic('projector');
export const handler = schematic('handler');
export const saga = schematic('saga');
