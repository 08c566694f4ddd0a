import type { BoardResults } from '#contract';
import { KPI_DEFINITIONS } from '#kpi';
import { type Contribution, kpiSpread } from '#report';
import { endsOf } from '../calls/pooled-sessions';
import { settingsOf } from '../events/settings';
import { mapPaced } from '../threads/pace';
import { type CallLot, pooledLots } from './digest';
import { Release } from './release';
import type { Scope } from './totals';

type Placed = Contribution & Pick<CallLot, 'figures'> & { pair: string };

/** Each KPI over the sessions' real or simulated calls, and how it varies between pairs. */
export async function kpiSpreads(
  { event, sessions, anonymous }: Scope,
  simulated: boolean,
): Promise<BoardResults['kpis']> {
  const thresholds = settingsOf(event).kpiThresholds;
  const placed = await mapPaced(sessions, ({ digest, devices: present }) =>
    digest.calls
      .filter((lot) => lot.simulated === simulated)
      .map(({ ivsId, figures }) => {
        const devices = endsOf(ivsId, present);
        return { devices, pair: devices.map(({ id }) => id).join(), figures };
      }),
  );
  return mapPaced(KPI_DEFINITIONS, ({ kpi }) => {
    const shown: Placed[] = [];
    const release = new Release<Placed>((lot) => shown.push(lot));
    for (const lots of placed) {
      for (const { devices, pair, figures } of lots) {
        const lot = { devices, pair, figures, weight: figures.count(kpi) };
        if (lot.weight === 0) continue;
        if (anonymous) release.add(lot, lot);
        else shown.push(lot);
      }
      release.endSession();
    }
    return kpiSpread(
      kpi,
      shown,
      (part) => pooledLots(part).result(kpi, { thresholds }),
      anonymous,
      (part) => (part.length === 1 ? part[0].figures : pooledLots(part)).value(kpi),
    );
  });
}
