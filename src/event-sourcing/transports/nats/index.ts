export { natsRelay, type NatsRelayOptions } from './nats-relay.js';
export { NatsModule, type NatsAsyncOptions } from './nats.module.js';
export type { NatsInboxOptions, NatsOptions } from './nats-client.js';
