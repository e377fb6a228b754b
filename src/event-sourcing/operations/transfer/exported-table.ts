import { Injectable, type Type } from '@nestjs/common';

/** Options of `exportedTable`. */
export interface ExportedTableOptions {
  /** An SQL condition on the table's columns. Rows that fail it stay behind. */
  readonly where?: string;
}

export interface ExportedTable extends ExportedTableOptions {
  readonly name: string;
}

export const EXPORTED_TABLE = Symbol('rollbook.exported-table');

/**
 * A provider that makes a table travel with the log in an export. The table is in the store's schema
 * and has a primary key; an import replaces the rows that have the same key.
 */
export function exportedTable(name: string, options: ExportedTableOptions = {}): Type {
  @Injectable()
  class Exported {}
  Reflect.defineMetadata(EXPORTED_TABLE, { ...options, name }, Exported);
  return Exported;
}
