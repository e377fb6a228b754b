import { CrashGuard } from '../kernel/crash-guard.js';
import { Shutdown } from '../kernel/shutdown.js';
import { Checkpoints } from './checkpoints/checkpoints.js';
import { ConsumerCatalog } from './consumer-catalog.js';
import { ConsumerLoop } from './consumer-loop.js';
import { ConsumerRegistration } from './consumer-registration.js';
import { ConsumerReports } from './consumer-reports.js';
import { Consumers } from './consumers.js';
import { DocumentStore } from './documents/document-store.js';
import { DurableRunner } from './durable/durable-runner.js';
import { ParkedEvents } from './durable/parked-events.js';
import { IdleCheckpoints } from './idle-checkpoints.js';
import { InlineCatchUp } from './inline/inline-catch-up.js';
import { InlineCode } from './inline/inline-code.js';
import { ProjectorRunner } from './projectors/projector-runner.js';
import { TableInspector } from './projectors/table-inspector.js';
import { Rebuilds } from './rebuilds/rebuilds.js';
import { Swap } from './rebuilds/swap.js';

export const CONSUMER_PROVIDERS = [
  Shutdown,
  CrashGuard,
  Checkpoints,
  ConsumerCatalog,
  ConsumerRegistration,
  InlineCode,
  InlineCatchUp,
  ProjectorRunner,
  TableInspector,
  DurableRunner,
  ParkedEvents,
  IdleCheckpoints,
  ConsumerLoop,
  ConsumerReports,
  Consumers,
  Rebuilds,
  Swap,
  DocumentStore,
];
