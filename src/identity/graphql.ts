export { CallerResolver } from './api/caller.resolver.js';
