import { Module } from '@nestjs/common';
import { LogBrowser } from './log/log-browser.js';
import { LogIndex } from './log/log-index.js';
import { ReplayRecords } from './replays/replay-records.js';
import { Replays } from './replays/replays.js';
import { SchemaOperations } from './schema/schema-operations.js';
import { exportedTable } from './transfer/exported-table.js';
import { LogExport } from './transfer/log-export.js';
import { LogImport } from './transfer/log-import.js';
import { PendingReactions } from './transfer/pending-reactions.js';
import { SideTables } from './transfer/side-tables.js';

const providers = [
  LogBrowser,
  LogIndex,
  Replays,
  ReplayRecords,
  SchemaOperations,
  LogExport,
  LogImport,
  PendingReactions,
  SideTables,
  exportedTable('stored_commands'),
  exportedTable('inbox'),
];

/** The operations that the command line and the admin API share. */
@Module({ providers, exports: providers })
export class OperationsModule {}
