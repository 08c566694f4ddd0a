export { ANONYMITY_STATEMENT, companyIdsOf, type Contribution, hidesEveryCompany, Shares } from './anonymity';
export * from './counts';
export { groupBy } from './group-by';
export { type KpiSpread, kpiSpread, SpreadOfKpi } from './kpi-spread';
export { Release, RELEASE_STATEMENT } from './release';
