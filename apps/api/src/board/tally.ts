import { catalogFor } from '#catalog';
import type { BoardResults, BoardView } from '#contract';
import { KPI_DEFINITIONS } from '#kpi';
import { settingsOf } from '../events/settings';
import type { Event } from '../generated/client';
import { mapPaced } from '../threads/pace';
import type { BoardSession } from './digests';
import { KpiTally, placedLots } from './kpi-tally';
import { TestTally } from './test-tally';

export type ResultsApart = Pick<BoardView, 'real' | 'simulated'>;

interface Side {
  simulated: boolean;
  tests: TestTally;
  kpis: KpiTally[];
}

/** The results of a growing list of sessions, with the simulated ones apart. */
export class Tally {
  private readonly sides: Side[];
  private turn: Promise<unknown> = Promise.resolve();

  /** @param anonymous Withhold what would single out a company. Add sessions in the order they were settled. */
  constructor(event: Event, anonymous: boolean) {
    const { kpiThresholds } = settingsOf(event);
    this.sides = [false, true].map((simulated) => ({
      simulated,
      tests: new TestTally(catalogFor(event.catalogVersion).tests, anonymous),
      kpis: KPI_DEFINITIONS.map(({ kpi }) => new KpiTally(kpi, kpiThresholds, anonymous)),
    }));
  }

  /** Gives the results with these sessions added. The work is paced, so calls take turns. */
  add(sessions: readonly BoardSession[]): Promise<ResultsApart> {
    const results = this.turn.then(async () => {
      await mapPaced(sessions, (session) => this.addSession(session));
      return { real: await resultsOf(this.sides[0]), simulated: await resultsOf(this.sides[1]) };
    });
    this.turn = results;
    return results;
  }

  private addSession(session: BoardSession): void {
    const { digest, devices } = session;
    const withSimulator = devices.some((device) => device.simulated);
    const placed = placedLots(session);
    for (const { simulated, tests, kpis } of this.sides) {
      const results = digest.results.filter((result) => (withSimulator || result.simulated) === simulated);
      const lots = placed.filter((lot) => lot.simulated === simulated);
      tests.addSession(results, devices);
      for (const kpi of kpis) kpi.addSession(lots);
    }
  }
}

async function resultsOf({ tests, kpis }: Side): Promise<BoardResults> {
  return { ...tests.totals(), kpis: await mapPaced(kpis, (kpi) => kpi.spread()) };
}
