import type { KpiNumber } from '#catalog';
import type { KpiAccumulator, ThresholdSet } from '#kpi';
import { type Contribution, type KpiSpread, SpreadOfKpi } from '#report';
import { endsOf } from '../../testing/calls/pooled-sessions';
import { type CallLot, pooledLots } from './digest';
import type { BoardSession } from './digests';
import { Release } from '#totals';

export type PlacedLot = Contribution & Pick<CallLot, 'figures' | 'simulated'> & { pair: string };

/** A session's calls, with the devices that they were between. */
export function placedLots({ digest, devices: present }: BoardSession): PlacedLot[] {
  return digest.calls.map(({ ivsId, figures, simulated }) => {
    const devices = endsOf(ivsId, present);
    return { devices, pair: devices.map(({ id }) => id).join(), figures, simulated };
  });
}

/** One KPI over the sessions added so far. */
export class KpiTally {
  private readonly shown: SpreadOfKpi<PlacedLot>;
  private readonly release = new Release<PlacedLot>((lot) => this.shown.add(lot));
  private readonly anonymous: boolean;

  /** @param all Where nothing is withheld, the KPIs share one pool of all the calls. */
  constructor(
    private readonly kpi: KpiNumber,
    thresholds: readonly ThresholdSet[],
    all: KpiAccumulator | null,
  ) {
    this.anonymous = !all;
    this.shown = new SpreadOfKpi<PlacedLot>(
      kpi,
      (part) => (all ?? pooledLots(part)).result(kpi, { thresholds }),
      this.anonymous,
      (part) => (part.length === 1 ? part[0].figures : pooledLots(part)).value(kpi),
    );
  }

  startFrom(base: KpiTally): void {
    this.shown.startFrom(base.shown);
  }

  addSession(lots: readonly PlacedLot[]): void {
    for (const lot of lots) {
      const weight = lot.figures.count(this.kpi);
      if (weight === 0) continue;
      if (this.anonymous) {
        const weighed = { ...lot, weight };
        this.release.add(weighed, weighed);
      } else this.shown.add(lot);
    }
    this.release.endSession();
  }

  spread(): KpiSpread {
    return this.shown.spread();
  }
}
