import { bearerField, BEARERS, KPI_DEFINITIONS } from '#kpi';
import {
  type Candidate,
  companyIdsOf,
  type Countable,
  groupBy,
  letterOf,
  type RecordedCalls,
  type SessionRecord,
} from '#totals';
import { pooledSets } from '../digest';
import { type BoardSession, withSimulator } from '../digests';
import { type PlacedCalls, placedCalls } from '../kpi-tally';

export const candidatesOf = (sessions: readonly BoardSession[]): Candidate[] =>
  sessions.filter(({ digest }) => digest.withoutRun).map((session) => new SessionCandidate(session));

class SessionCandidate implements Candidate {
  readonly id: string;
  readonly version: number;
  readonly settledAt: number | null;

  constructor(private readonly session: BoardSession) {
    ({ id: this.id, version: this.version, settledAt: this.settledAt } = session.digest);
  }

  get devices(): Candidate['devices'] {
    return this.session.devices;
  }

  record(): SessionRecord {
    return recordOf(this.session);
  }
}

/** The same results give the same record, in whichever order they were read and whatever the devices are called. */
export function recordOf(session: BoardSession): SessionRecord {
  const { digest, devices } = session;
  const [real, simulated] = [new Map<string, string>(), new Map<string, string>()];
  const note = (played: boolean, testId: string, result: Countable): void => {
    const tests = played ? simulated : real;
    const [letter, others] = [letterOf(result), tests.get(testId)];
    tests.set(testId, others ? [...Array.from(others), letter].sort().join('') : letter);
  };
  const played = withSimulator(session);
  for (const result of digest.results) note(played || result.simulated, result.test.id, result);
  for (const standing of ['notRun', 'doesNotApply'] as const)
    for (const testId of digest.withoutRun?.[standing] ?? []) note(played, testId, { standing });
  const calls = groupBy(placedCalls(session), (set) => set.simulated);
  return {
    id: digest.id,
    version: digest.version,
    companies: companyIdsOf(devices),
    simulatedOnly: devices.every((device) => device.simulated),
    progress: digest.tests,
    tests: { real: Object.fromEntries(real), simulated: Object.fromEntries(simulated) },
    calls: { real: byBearer(calls.get(false)), simulated: byBearer(calls.get(true)) },
  };
}

const byBearer = (sets: readonly PlacedCalls[] = []): RecordedCalls[] =>
  BEARERS.flatMap((bearer) =>
    byPair(sets.filter((set) => set.bearer === bearer)).map((calls) => ({
      ...calls,
      ...bearerField(bearer),
    })),
  );

function byPair(sets: readonly PlacedCalls[]): RecordedCalls[] {
  return [...groupBy(sets, ({ devices }) => String(devices.map(({ id }) => id).sort()))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([pair, own]) => {
      const calls = pooledSets(own);
      const counting = KPI_DEFINITIONS.filter(({ kpi }) => calls.count(kpi) > 0);
      return { pair, sums: Object.fromEntries(counting.map(({ kpi }) => [kpi, calls.sums(kpi)])) };
    });
}
