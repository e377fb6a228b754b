import { EventStore } from './event-store.js';
import { KeptReplies } from './idempotency/kept-replies.js';
import { ErasureFence } from './keys/erasure-fence.js';
import { KeyWrapping } from './keys/key-wrapping.js';
import { MasterKeys } from './keys/master-keys.js';
import { SubjectKeys } from './keys/subject-keys.js';
import { Lanes } from './lanes/lanes.js';
import { LateTags } from './late-tags/late-tags.js';
import { StorePlugins } from './plugins/store-plugins.js';
import { EventFeed } from './reads/event-feed.js';
import { EventLog } from './reads/event-log.js';
import { EventReader } from './reads/event-reader.js';
import { LogWatcher } from './reads/log-watcher.js';
import { ReplicaReader } from './reads/replica-reader.js';
import { StoreSchema } from './schema/store-schema.js';
import { BatchRecovery } from './writer/batch-recovery.js';
import { BatchWriter } from './writer/batch-writer.js';
import { FoldCache } from './writer/fold-cache.js';
import { HistoryReader } from './writer/history-reader.js';
import { JoinedTransactions } from './writer/joined-transactions.js';
import { WriteQueue } from './writer/write-queue.js';
import { WriterExtensions } from './writer/writer-extensions.js';
import { WriterLock } from './writer/writer-lock.js';
import { TenantGate } from './writer/tenant-gate.js';
import { Writer } from './writer/writer.js';

export const STORE_PROVIDERS = [
  StoreSchema,
  MasterKeys,
  SubjectKeys,
  KeyWrapping,
  ErasureFence,
  EventLog,
  EventReader,
  EventFeed,
  LogWatcher,
  WriterExtensions,
  WriterLock,
  FoldCache,
  HistoryReader,
  BatchWriter,
  BatchRecovery,
  WriteQueue,
  JoinedTransactions,
  Writer,
  EventStore,
  KeptReplies,
  TenantGate,
  Lanes,
  ReplicaReader,
  LateTags,
  StorePlugins,
];
