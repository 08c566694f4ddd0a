import type { Ledger } from './ledger';
import { publicMarks } from './marks';
import { type Candidate, type Mapper, mapAtOnce } from './next-round';
import { LedgerReader, type PublicFigures } from './public-figures';
import { ORIGINS } from './session-record';

/** Numbers of sessions. None depends on what anyone's results are. */
export interface Coverage {
  /** In the ledger. */
  sessions: number;
  /** Settled, and not in it yet. */
  waiting: number;
  /** Reopened or annulled after they had entered, whether or not that changed a result. */
  changed: number;
}

export const WAITING_STATEMENT =
  'Sessions enter the figures only in groups that hide every company, so that no two publications differ by the results of a few.';

export const CHANGED_STATEMENT =
  'A correction or an annulment enters a figure only together with new results that hide it. Until then the figure counts the session as it was published.';

export function coverageOf(ledger: Ledger, sessions: readonly Candidate[]): Coverage {
  const coverage = { sessions: ledger.sessions.size, waiting: 0, changed: ledger.firstVersions.size };
  for (const { id, version, settledAt } of sessions) {
    const published = ledger.firstVersions.get(id);
    if (published === version) coverage.changed--;
    if (published === undefined && settledAt !== null) coverage.waiting++;
  }
  return coverage;
}

/** What an anonymous report may show. */
export interface Publication extends PublicFigures {
  coverage: Coverage;
  /** The sessions that have ever entered the ledger. For building the report, never for showing. */
  sessionIds: string[];
}

export async function publicationOf(
  ledger: Ledger,
  sessions: readonly Candidate[],
  map: Mapper = mapAtOnce,
): Promise<Publication> {
  const figures = await new LedgerReader(ledger).figures(map);
  for (const origin of ORIGINS)
    await map(figures[origin].tests, ([testId, counts]) =>
      Object.assign(counts, publicMarks(ledger, origin, testId)),
    );
  return { ...figures, coverage: coverageOf(ledger, sessions), sessionIds: [...ledger.firstVersions.keys()] };
}
