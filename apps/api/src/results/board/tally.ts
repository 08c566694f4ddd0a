import type { BoardResults, BoardView } from '#contract';
import { KpiAccumulator } from '#kpi';
import { settingsOf } from '../../setup/events/settings';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import { mapPaced } from '../../platform/threads/pace';
import type { BoardSession } from './digests';
import { KpiTally, placedCalls } from './kpi-tally';
import { TestTally } from './test-tally';

export type ResultsApart = Pick<BoardView, 'real' | 'simulated'>;

interface Side {
  simulated: boolean;
  tests: TestTally;
  calls: KpiAccumulator | null;
  kpis: KpiTally[];
}

/** The results of a growing list of sessions, with the simulated ones apart. */
export class Tally {
  private readonly sides: Side[];
  private turn: Promise<unknown> = Promise.resolve();

  /** @param anonymous Withhold what would single out a company. Add sessions in the order they were settled. */
  constructor(
    private readonly event: EventWithCatalogs,
    anonymous: boolean,
  ) {
    const { tests, kpis } = event.catalogs.combined;
    const options = { thresholds: settingsOf(event).kpiThresholds, definitions: kpis };
    this.sides = [false, true].map((simulated) => {
      const calls = anonymous ? null : new KpiAccumulator();
      return {
        simulated,
        calls,
        tests: new TestTally(tests, anonymous),
        kpis: kpis.map(({ kpi }) => new KpiTally(kpi, options, calls)),
      };
    });
  }

  /**
   * Gives the results with these sessions added. The work is paced, so calls take turns.
   * @param passing Sessions that count in this answer only. An anonymous tally takes none.
   */
  add(sessions: readonly BoardSession[], passing: readonly BoardSession[] = []): Promise<ResultsApart> {
    const results = this.turn.then(async () => {
      await mapPaced(sessions, (session) => this.addSession(session));
      if (passing.length > 0) return this.copy().add(passing);
      return { real: await resultsOf(this.sides[0]), simulated: await resultsOf(this.sides[1]) };
    });
    this.turn = results;
    return results;
  }

  private copy(): Tally {
    const copy = new Tally(this.event, false);
    copy.sides.forEach(({ tests, calls, kpis }, side) => {
      const base = this.sides[side];
      tests.startFrom(base.tests);
      if (base.calls) calls?.include(base.calls);
      kpis.forEach((kpi, index) => kpi.startFrom(base.kpis[index]));
    });
    return copy;
  }

  private addSession(session: BoardSession): void {
    const { digest, devices } = session;
    const withSimulator = devices.some((device) => device.simulated);
    const placed = placedCalls(session);
    for (const { simulated, tests, calls, kpis } of this.sides) {
      const results = digest.results.filter((result) => (withSimulator || result.simulated) === simulated);
      const sets = placed.filter((set) => set.simulated === simulated);
      tests.addSession(results, devices);
      if (digest.withoutRun && withSimulator === simulated) tests.addWithoutRun(digest.withoutRun);
      for (const { figures } of sets) calls?.include(figures);
      for (const kpi of kpis) kpi.addSession(sets);
    }
  }
}

async function resultsOf({ tests, kpis }: Side): Promise<BoardResults> {
  return { ...tests.totals(), kpis: await mapPaced(kpis, (kpi) => kpi.spread()) };
}
