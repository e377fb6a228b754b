export { Importer, type ImportRequest } from './import-file/importer.js';
export type { ImportReport } from './import-file/report.js';
export { ImportsModule } from './imports.module.js';
export type { ByteSource } from './reading/byte-source.js';
export { BYTE_ORDER_MARK, csvLine } from './reading/csv-line.js';
