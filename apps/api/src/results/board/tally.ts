import type { BoardResults, BoardView } from '#contract';
import { KpiAccumulator, type KpiOptions } from '#kpi';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import { mapPaced } from '../../platform/threads/pace';
import { type BoardSession, withSimulator } from './digests';
import { KpiTally, placedCalls } from './kpi-tally';
import { TestTally } from './test-tally';

export type ResultsApart = Pick<BoardView, 'real' | 'simulated'>;

interface Side {
  simulated: boolean;
  tests: TestTally;
  calls: KpiAccumulator;
  kpis: KpiTally[];
}

/** The results of a growing list of sessions, with the simulated ones apart. */
export class Tally {
  private readonly sides: Side[];
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly event: EventWithCatalogs,
    private readonly options: Required<KpiOptions>,
  ) {
    this.sides = [false, true].map((simulated) => {
      const calls = new KpiAccumulator();
      return {
        simulated,
        calls,
        tests: new TestTally(event.catalogs.combined.tests),
        kpis: options.definitions.map(({ kpi }) => new KpiTally(kpi, options, calls)),
      };
    });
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
    copy.sides.forEach(({ tests, calls, kpis }, side) => {
      const base = this.sides[side];
      tests.startFrom(base.tests);
      calls.include(base.calls);
      kpis.forEach((kpi, index) => kpi.startFrom(base.kpis[index]));
    });
    return copy;
  }

  private addSession(session: BoardSession): void {
    const { digest } = session;
    const played = withSimulator(session);
    const placed = placedCalls(session);
    for (const { simulated, tests, calls, kpis } of this.sides) {
      const results = digest.results.filter((result) => (played || result.simulated) === simulated);
      const sets = placed.filter((set) => set.simulated === simulated);
      tests.addSession(results);
      if (digest.withoutRun && played === simulated) tests.addWithoutRun(digest.withoutRun);
      for (const { figures } of sets) calls.include(figures);
      for (const kpi of kpis) kpi.addSession(sets);
    }
  }
}

async function resultsOf({ tests, kpis }: Side): Promise<BoardResults> {
  return { ...tests.totals(), kpis: await mapPaced(kpis, (kpi) => kpi.spread()) };
}
