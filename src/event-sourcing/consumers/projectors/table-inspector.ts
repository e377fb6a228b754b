import { Injectable } from '@nestjs/common';
import type { EntityMetadata } from 'typeorm';
import { Database } from '../../database/database.js';
import { Mistakes } from '../../kernel/mistakes.js';
import { startMode } from '../../kernel/start-mode.js';
import { TableMapping } from '../rows/table-mapping.js';
import type { Projection } from './projection.js';
import {
  columnDifferences,
  type Difference,
  indexDifferences,
  shapesOf,
  type TableShape,
} from './table-shape.js';

/** Compares projectors' entities with their tables, and tells their rows what only the tables know. */
@Injectable()
export class TableInspector {
  constructor(
    private readonly database: Database,
    private readonly mistakes: Mistakes,
  ) {}

  /** At start-up. Gives whether every table can be used. */
  async check(projections: readonly Projection[]): Promise<boolean> {
    this.mistakes.report(
      ...projections.flatMap(({ tables }) => tables.metadatas.flatMap(unheardListeners)),
    );
    const differences = await this.inspect(projections);
    const messages = differences.map(({ what }) => what);
    const isUsable = !differences.some(({ isFatal }) => isFatal);
    // A command line must start, or nothing could run the rebuild.
    if (startMode()) for (const message of messages) this.mistakes.warn(message);
    else if (isUsable) this.mistakes.report(...messages);
    else throw new Error(messages.join('\n'));
    return isUsable;
  }

  /** Gives one difference for each table that has any, with a message that names them all. */
  async inspect(projections: readonly Projection[]): Promise<Difference[]> {
    const tables = projections.flatMap((projection) =>
      projection.tables.metadatas.map((metadata) => ({ projection, metadata })),
    );
    if (tables.length === 0) return [];
    const shapes = await shapesOf(
      this.database,
      tables.map(({ metadata }) => metadata),
    );
    const found: Difference[] = [];
    for (const [index, { projection, metadata }] of tables.entries()) {
      const shape = shapes[index] as TableShape;
      const mapping = TableMapping.of(metadata);
      const differences = columnDifferences(metadata, shape);
      const constrained = shape.columns.filter(({ isConstrained }) => isConstrained);
      const names = new Set(constrained.map(({ name }) => name));
      mapping.describeTable(differences.length === 0 ? names : undefined);
      if (mapping.matchesTable) await this.readDefaults(mapping);
      if (shape.columns.length > 0) {
        const fields = projection.tables.indexedFieldsOf(metadata);
        differences.push(...indexDifferences(metadata, shape, fields));
      }
      if (differences.length === 0) continue;
      found.push({
        what:
          `The table ${metadata.tableName} is not as ${metadata.name} declares it: ${differences.map(({ what }) => what).join('; ')}. ` +
          `Give the projector "${projection.name}" a new version, or run "projections rebuild ${projection.name}".`,
        isFatal: differences.some(({ isFatal }) => isFatal),
      });
    }
    return found;
  }

  /** `put` cannot wait for the database, so it is asked now how such defaults as `'1 day'` read back. */
  private async readDefaults({ codecs, statements }: TableMapping): Promise<void> {
    const texts = codecs.map(({ defaultText, form }) =>
      typeof defaultText === 'string' && form.of(defaultText) === undefined ? defaultText : null,
    );
    if (texts.every((text) => text === null)) return;
    const stored = await this.database.query<{ text: string; oid: number }>(
      statements.convert,
      statements.parameters([texts]),
    );
    codecs.forEach((codec, index) => {
      if (texts[index] !== null) codec.storedDefault = stored[index];
    });
  }
}

/** `@AfterLoad` is no mistake, because it serves the repositories that read the table. */
function unheardListeners({ name, listeners }: EntityMetadata): string[] {
  return listeners
    .filter(({ type }) => type !== 'after-load')
    .map(
      ({ propertyName }) =>
        `${name}.${propertyName} is an entity listener, which rows() does not call. Call it from the projector, and remove its decorator.`,
    );
}
