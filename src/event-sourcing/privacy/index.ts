export { Erase, erase } from './erase.js';
export { MasterKeyMismatch, PersonalDataUnreadable, ReplyErased } from '../store/keys/errors.js';
export type { PrivacyOptions } from '../kernel/options.js';
export { Personal } from '../events/personal.decorator.js';
