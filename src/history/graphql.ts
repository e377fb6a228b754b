export { HistoryResolver } from './api/history.resolver.js';
