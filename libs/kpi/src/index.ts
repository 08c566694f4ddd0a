export { computeKpis, computeParallelCalls, KpiAccumulator } from './accumulator';
export * from './bearer';
export { callRecordProblem, MAX_CALL_SECONDS } from './call-record';
export {
  countsFor,
  GRADES,
  KPI_DEFINITIONS,
  KPI_READINGS,
  kpiDefinition,
  kpiDefinitionIn,
  passesWith,
  succeededFor,
} from './definitions';
export { checkThresholds } from './grading';
export { percentage } from './statistics';
export { addSums, type KpiSums, resultOfSums, valueOfSums } from './sums';
export type * from './types';
export { describeOwnSeconds, describeSupport, formatKpiValue, percent } from './wording';
