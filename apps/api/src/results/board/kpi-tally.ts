import type { KpiNumber } from '#catalog';
import type { KpiAccumulator, KpiOptions } from '#kpi';
import { type Contribution, type KpiSpread, SpreadOfKpi } from '#totals';
import { endsOf } from '../../testing/calls/pooled-sessions';
import { type CallSet, pooledSets } from './digest';
import type { BoardSession } from './digests';

export type PlacedCalls = Contribution & Pick<CallSet, 'figures' | 'simulated' | 'bearer'> & { pair: string };

/** A session's calls, with the devices that they were between. */
export function placedCalls({ digest, devices: present }: BoardSession): PlacedCalls[] {
  return digest.calls.map(({ ivsId, figures, simulated, bearer }) => {
    const devices = endsOf(ivsId, present);
    return { devices, pair: devices.map(({ id }) => id).join(), figures, simulated, bearer };
  });
}

/** One KPI over the sessions added so far. */
export class KpiTally {
  private readonly shown: SpreadOfKpi<PlacedCalls>;

  /** @param all The KPIs share one pool of all the calls. */
  constructor(
    private readonly kpi: KpiNumber,
    options: KpiOptions,
    all: KpiAccumulator,
  ) {
    this.shown = new SpreadOfKpi<PlacedCalls>(
      kpi,
      () => all.result(kpi, options),
      false,
      (part) => (part.length === 1 ? part[0].figures : pooledSets(part)).value(kpi),
    );
  }

  startFrom(base: KpiTally): void {
    this.shown.startFrom(base.shown);
  }

  addSession(sets: readonly PlacedCalls[]): void {
    for (const set of sets) if (set.figures.count(this.kpi) > 0) this.shown.add(set);
  }

  spread(): KpiSpread {
    return this.shown.spread();
  }
}
