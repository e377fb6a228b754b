/**
 * The toolkit.
 *
 * @module rollbook
 */
export * from './event-sourcing/index.js';
