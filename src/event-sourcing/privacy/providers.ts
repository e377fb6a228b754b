import { exportedTable } from '../operations/transfer/exported-table.js';
import { ErasureFence } from './erasure-fence.js';
import { Erasures } from './erasures.js';
import { KeyWrapping } from './key-wrapping.js';
import { SubjectKeys } from './subject-keys.js';

export const PRIVACY_PROVIDERS = [
  SubjectKeys,
  KeyWrapping,
  ErasureFence,
  Erasures,
  exportedTable('subject_keys'),
];
