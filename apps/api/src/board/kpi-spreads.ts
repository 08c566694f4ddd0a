import type { KpiNumber } from '#catalog';
import type { BoardResults } from '#contract';
import { countsFor, KPI_DEFINITIONS, KpiAccumulator } from '#kpi';
import { type Contribution, kpiSpread } from '#report';
import type { CallGroup } from '../calls/call-groups';
import { endsOf } from '../calls/pooled-sessions';
import { settingsOf } from '../events/settings';
import { mapPaced } from '../threads/pace';
import { released } from './release';
import type { Scope } from './totals';

type Calls = Contribution & { group: CallGroup };

function weightOf(kpi: KpiNumber, group: CallGroup): number {
  const { kind, established, voice, msd } = group;
  if (!countsFor(kpi, { kind, established, voice, msd, blockedSeconds: 0 })) return 0;
  return kpi === 5 ? group.blockedSeconds.length : group.count;
}

/** Only KPI 5 needs the times, and sorting them is most of the work. */
function pooledFor(kpi: KpiNumber, part: readonly Calls[]): KpiAccumulator {
  const calls = new KpiAccumulator();
  for (const { group } of part) calls.addAlike(group, group.count, kpi === 5 ? group.blockedSeconds : [], []);
  return calls;
}

/** Each KPI over the sessions' real or simulated calls, and how it varies between pairs. */
export async function kpiSpreads(
  { event, sessions, anonymous }: Scope,
  simulated: boolean,
): Promise<BoardResults['kpis']> {
  const thresholds = settingsOf(event).kpiThresholds;
  const ends = await mapPaced(sessions, ({ calls, devices }) =>
    calls
      .filter((group) => group.simulated === simulated)
      .map((group) => ({ group, devices: endsOf(group.ivsId, devices) })),
  );
  return mapPaced(KPI_DEFINITIONS, ({ kpi }) => {
    const bySession = ends.map((groups) =>
      groups
        .map(({ group, devices }) => ({ group, devices, weight: weightOf(kpi, group) }))
        .filter(({ weight }) => weight > 0),
    );
    return kpiSpread(
      kpi,
      anonymous ? released(bySession) : bySession.flat(),
      (part) => pooledFor(kpi, part).results({ thresholds })[kpi - 1],
      anonymous,
      (part) => pooledFor(kpi, part).value(kpi),
    );
  });
}
