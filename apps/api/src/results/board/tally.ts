import type { BoardResults, BoardView } from '#contract';
import { type Bearer, BEARERS, KpiAccumulator } from '#kpi';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import { mapPaced } from '../../platform/threads/pace';
import { type BoardSession, withSimulator } from './digests';
import type { Gradings } from './kpi-options';
import { KpiTally, placedCalls } from './kpi-tally';
import { TestTally } from './test-tally';

export type ResultsApart = Pick<BoardView, 'real' | 'simulated'>;

interface Side {
  simulated: boolean;
  tests: TestTally;
  pools: { bearer: Bearer; calls: KpiAccumulator; kpis: KpiTally[] }[];
}

/** The results of a growing list of sessions, with the simulated ones apart. */
export class Tally {
  private readonly sides: Side[];
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly event: EventWithCatalogs,
    private readonly options: Gradings,
  ) {
    this.sides = [false, true].map((simulated) => ({
      simulated,
      tests: new TestTally(event.catalogs.combined.tests),
      pools: BEARERS.flatMap((bearer) => {
        const [own, calls] = [options[bearer], new KpiAccumulator()];
        return own
          ? { bearer, calls, kpis: own.definitions.map(({ kpi }) => new KpiTally(kpi, own, calls)) }
          : [];
      }),
    }));
  }

  /**
   * Gives the results with these sessions added. The work is paced, so calls take turns.
   * @param passing Sessions that count in this answer only.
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
    const copy = new Tally(this.event, this.options);
    copy.sides.forEach(({ tests, pools }, side) => {
      const base = this.sides[side];
      tests.startFrom(base.tests);
      pools.forEach(({ calls, kpis }, pool) => {
        calls.include(base.pools[pool].calls);
        kpis.forEach((kpi, index) => kpi.startFrom(base.pools[pool].kpis[index]));
      });
    });
    return copy;
  }

  private addSession(session: BoardSession): void {
    const { digest } = session;
    const played = withSimulator(session);
    const placed = placedCalls(session);
    for (const { simulated, tests, pools } of this.sides) {
      const results = digest.results.filter((result) => (played || result.simulated) === simulated);
      tests.addSession(results);
      if (digest.withoutRun && played === simulated) tests.addWithoutRun(digest.withoutRun);
      for (const { bearer, calls, kpis } of pools) {
        const sets = placed.filter((set) => set.simulated === simulated && set.bearer === bearer);
        for (const { figures } of sets) calls.include(figures);
        for (const kpi of kpis) kpi.addSession(sets);
      }
    }
  }
}

async function resultsOf({ tests, pools }: Side): Promise<BoardResults> {
  const [inBand, ims] = [pools[0], pools.at(1)];
  return {
    ...tests.totals(),
    kpis: await mapPaced(inBand.kpis, (kpi) => kpi.spread()),
    ...(ims && { imsKpis: await mapPaced(ims.kpis, (kpi) => kpi.spread()) }),
  };
}
