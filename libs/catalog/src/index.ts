export { type CatalogInUse, CatalogSet, type CatalogUse } from './catalog-set';
export {
  BUILT_IN_CATALOGS,
  builtInCatalog,
  catalogFor,
  currentCatalog,
  findTest,
  isParallelSeries,
  isSeries,
  takesCalls,
} from './catalogs';
export { type CatalogCheck, type CatalogFault, catalogRefusal, checkCatalog, parseCatalog } from './check';
export { catalogConflicts, combineCatalogs } from './combine';
export { conjunctsOf, itemsIn } from './condition';
export { applicability, fullIfs, ifsItemsFor, spansBothForms, testsOpenTo, validateIfs } from './ifs';
export type { Applicability, IfsValidation } from './ifs';
export { KIT_VOCABULARIES, kitAnswers, type KitVocabulary, whyByHand, whyStepByHand } from './kits';
export { ORIGIN_WORDING, originOf, type TestOrigin } from './origin';
export {
  canonicalJson,
  type CatalogDifference,
  compareCatalogs,
  describeDifference,
  isSame,
  nextVersion,
  withTest,
} from './revisions';
export { CATALOG_LIMITS, catalogJsonSchema, catalogSchema, testSchema } from './schema';
export type { Action, Observation, TestSetup } from './script';
export { defaultTimers, HLAP_TIMERS, timersWith } from './timers';
export type { HlapTimer, TimerName, TimerValues } from './timers';
export * from './types';
