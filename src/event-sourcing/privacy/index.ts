export { Erase, erase } from './erase.js';
export { MasterKeyMismatch, PersonalDataUnreadable, ReplyErased } from './errors.js';
export type { PrivacyOptions } from './master-keys.js';
export { Personal } from './personal.decorator.js';
