export { ANONYMITY_STATEMENT, companyIdsOf, type Contribution, hidesEveryCompany, Shares } from './anonymity';
export * from './counts';
export { groupBy } from './group-by';
export { type KpiSpread, kpiSpread, SpreadOfKpi } from './kpi-spread';
export { Release, RELEASE_STATEMENT } from './release';
export { type EarlierReport, roundOfEarlierReport } from './ledger/earlier-report';
export { Ledger, type Round } from './ledger/ledger';
export { type Candidate, nextRound, type Outlet, waitingCorrections } from './ledger/next-round';
export { LedgerReader, type PublicFigures, type PublicResults, publicSpread } from './ledger/public-figures';
export {
  CHANGED_STATEMENT,
  type Coverage,
  coverageOf,
  type Publication,
  publicationOf,
  WAITING_STATEMENT,
} from './ledger/publication';
export { letterOf, type RecordedCalls, type SessionRecord } from './ledger/session-record';
