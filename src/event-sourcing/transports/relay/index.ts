export type { CloudEvent } from './cloud-event.js';
export { Inbox, Translates, type InboxResult, type InboxTranslator } from './inbox.js';
export { Relay, type EventProducer, type RelayOptions } from './relay.decorator.js';
