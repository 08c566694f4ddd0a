export {
  type CatalogFile,
  type CatalogFormat,
  MAX_CATALOG_BYTES,
  readCatalog,
  writeCatalog,
} from './catalog-file';
export { catalogHash } from './catalog-hash';
export {
  AmbiguousCallLog,
  CallLog,
  type CallLogOptions,
  type CallLogPreview,
  type LoggedCall,
} from './call-log';
export { CALL_LOG_LIMITS } from './call-log-layout';
export { describeIfsProblem, IFS_FORM_LIMITS, type IfsForm, type IfsProblem, readIfsForm } from './ifs-form';
export { callLogTemplate, type TableFormat, writeIfsForm } from './templates';
