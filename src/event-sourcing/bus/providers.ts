import { Enrichers } from './enrichers.js';
import { MessageRegistry } from './message-registry.js';
import { TransactionalMiddleware } from './transactional.middleware.js';

export const BUS_PROVIDERS = [Enrichers, MessageRegistry, TransactionalMiddleware];
