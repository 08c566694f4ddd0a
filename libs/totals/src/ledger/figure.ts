import type { KpiNumber } from '#catalog';
import type { Bearer } from '#kpi';
import { callsIn, executedIn, lettersIn, type Origin, type SessionRecord } from './session-record';

/** One sum over sessions that may be published. */
export interface Figure {
  /** The ledger stores it. */
  name: string;
  /** How much of the sum is this session's. */
  weightOf(record: SessionRecord): number;
  /** What this session adds to the sum, to tell whether a new version changes it. */
  partOf(record: SessionRecord): unknown;
  /** It stands only at rounds where that one has stood. */
  follows?: Figure;
}

/** Every other figure is cut at the rounds, so no sum or difference of figures divides one. */
export const SESSIONS: Figure = {
  name: 'sessions',
  weightOf: () => 1,
  partOf: ({ progress, tests, calls }) => [progress, tests, calls],
};

export const PROGRESS: Figure = { name: 'progress', weightOf: () => 1, partOf: ({ progress }) => progress };

export const testFigure = (origin: Origin, testId: string): Figure => ({
  name: `${origin} test ${testId}`,
  weightOf: (record) => executedIn(lettersIn(record, origin, testId)),
  partOf: (record) => lettersIn(record, origin, testId),
});

/** KPI 1 and 5 count some of KPI 3's calls, so two that stood apart by one session's calls would give those away. */
export const kpiFigure = (origin: Origin, kpi: KpiNumber, bearer: Bearer = 'in-band'): Figure => ({
  name: `${origin} KPI ${kpi}${bearer === 'ims' ? ' over IMS' : ''}`,
  weightOf: (record) =>
    callsIn(record, origin, bearer).reduce((sum, { sums }) => sum + (sums[kpi]?.n ?? 0), 0),
  partOf: (record) => callsIn(record, origin, bearer).map(({ pair, sums }) => [pair, sums[kpi]]),
  ...((kpi === 1 || kpi === 5) && { follows: kpiFigure(origin, 3, bearer) }),
});
