export * from './event-sourcing/index.js';
