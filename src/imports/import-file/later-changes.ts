import { Injectable } from '@nestjs/common';
import { EventReader } from '../../event-sourcing/index.js';
import type { Table } from '../reading/table.js';
import type { Kind } from '../rows/kinds.js';
import { isSkipped } from '../rows/steps.js';
import type { ImportWarning } from './report.js';

/** Tells whether a file that was imported before would still find its rows as it left them. */
@Injectable()
export class LaterChanges {
  constructor(private readonly log: EventReader) {}

  /** A warning, if imports after the position changed what the table's rows are about. */
  async since(position: number, table: Table, { changes }: Kind): Promise<ImportWarning[]> {
    if (!changes) return [];
    const keyOf = (source: object, names: string[]): string =>
      JSON.stringify(names.map((name) => (source as Record<string, unknown>)[name]));
    const changed = new Set<string>();
    const later = this.log.read([{ types: changes.events }], { after: position, sealed: true });
    for await (const { event, metadata } of later) {
      if (metadata.source === 'import') changed.add(keyOf(event, Object.values(changes.key)));
    }
    if (changed.size === 0) return [];
    let count = 0;
    for await (const row of table.rows()) {
      if (!isSkipped(row) && changed.has(keyOf(row.values, Object.keys(changes.key)))) count += 1;
    }
    const message = `Later imports changed ${count} of its rows.`;
    return count > 0 ? [{ code: 'changed_since', message }] : [];
  }
}
