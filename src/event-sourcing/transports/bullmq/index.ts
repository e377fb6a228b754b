export { bullMqRelay, type BullMqRelayOptions } from './bullmq-relay.js';
export { BullMqModule, type BullMqAsyncOptions } from './bullmq.module.js';
export type { BullMqOptions } from './options.js';
