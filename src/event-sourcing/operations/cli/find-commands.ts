import type { DynamicModule, ModuleMetadata, Provider, Type } from '@nestjs/common';
import { moduleMetadataOf } from '../../database/internals/nest-metadata.js';
import { cliDeclarationOf, type CliCommandOptions, type CliRunnable } from './cli-command.js';

type Import = NonNullable<ModuleMetadata['imports']>[number];

export interface FoundCommand extends CliCommandOptions {
  provider: Type<CliRunnable>;
}

/** Reads module metadata only, so that `--help` builds no provider and opens no database. */
export async function findCommands(root: Type | DynamicModule): Promise<FoundCommand[]> {
  const found = new Map<string, FoundCommand>();
  for (const provider of await providersUnder(root, new Set())) {
    const token = typeof provider === 'function' ? provider : provider.provide;
    const declaration = typeof token === 'function' ? cliDeclarationOf(token) : undefined;
    if (!declaration) continue;
    const command = { ...declaration, provider: token as Type<CliRunnable> };
    const rival = found.get(command.name)?.provider;
    if (rival && rival !== command.provider) {
      throw new Error(
        `${rival.name} and ${command.provider.name} both declare the command "${command.name}". Rename one.`,
      );
    }
    found.set(command.name, command);
  }
  return [...found.values()];
}

export async function providersUnder(entry: Import, seen: Set<unknown>): Promise<Provider[]> {
  const module = await entry;
  if (seen.has(module)) return [];
  seen.add(module);

  const { imports = [], providers = [] } = metadataOf(module);
  const all = [...providers];
  for (const imported of imports) all.push(...(await providersUnder(imported, seen)));
  return all;
}

function metadataOf(module: Awaited<Import>): ModuleMetadata {
  if (typeof module === 'function') return moduleMetadataOf(module);
  if ('forwardRef' in module) return { imports: [(module.forwardRef as () => Import)()] };
  return { imports: [module.module, ...(module.imports ?? [])], providers: module.providers };
}
