import { Checkpoints } from './checkpoints/checkpoints.js';
import { ConsumerCatalog } from './consumer-catalog.js';
import { ConsumerRegistration } from './consumer-registration.js';
import { DocumentStore } from './documents/document-store.js';
import { InlineCatchUp } from './inline/inline-catch-up.js';
import { InlineCode } from './inline/inline-code.js';
import { ProjectorRunner } from './projectors/projector-runner.js';

export const CONSUMER_PROVIDERS = [
  Checkpoints,
  ConsumerCatalog,
  ConsumerRegistration,
  InlineCode,
  InlineCatchUp,
  ProjectorRunner,
  DocumentStore,
];
