import { Injectable } from '@nestjs/common';
import type { BoardResults } from '#contract';
import {
  ANONYMITY_STATEMENT,
  CHANGED_STATEMENT,
  companyIdsOf,
  type Counts,
  type PublicResults,
  publicSpread,
  RELEASE_STATEMENT,
  sumOf,
} from '#totals';
import { Database } from '../../platform/database/database';
import type { In, Out } from '../../platform/http/route';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import type { BoardSession } from './digests';
import { type Gradings, kpiOptionsOf, loadRules } from './kpi-options';
import { Publications } from './ledger/publications';
import { progressOf, runTotals, withRole } from './totals';

/** The anonymous totals. Every result in them comes from the ledger, and none from the sessions as they are now. */
@Injectable()
export class WallService {
  constructor(
    private readonly db: Database,
    private readonly publications: Publications,
  ) {}

  /** The same for everyone, so that two people's views cannot be subtracted. */
  async totals({ eventId }: In<'getAnonymousTotals'>): Out<'getAnonymousTotals'> {
    const [rules, { now, figures, coverage }] = await Promise.all([
      loadRules(this.db, eventId),
      this.publications.forWall(eventId),
    ]);
    const devices = now.devices.filter(({ company }) => company);
    const options = kpiOptionsOf(rules, now.sessions);
    const results = (published: PublicResults): BoardResults =>
      resultsOf(published, titlesOf(published, rules.event, now.sessions), options);
    return {
      participation: {
        companies: companyIdsOf(devices).length,
        ivs: withRole(devices, 'IVS').length,
        psaps: withRole(devices, 'PSAP').length,
      },
      progress: { sessions: progressOf(now.sessions).sessions, tests: figures.progress },
      coverage,
      real: results(figures.real),
      simulated: results(figures.simulated),
      statement: [
        ANONYMITY_STATEMENT,
        RELEASE_STATEMENT,
        ...(coverage.changed > 0 ? [CHANGED_STATEMENT] : []),
      ].join(' '),
    };
  }
}

/** By test id. A test that has left the catalogues follows them, under a title that it ran with. */
function titlesOf(
  { tests }: PublicResults,
  event: EventWithCatalogs,
  sessions: readonly BoardSession[],
): Map<string, string> {
  const titles = new Map(event.catalogs.combined.tests.map(({ id, title }) => [id, title]));
  for (const id of [...tests.keys()].filter((id) => !titles.has(id)).sort()) {
    const ran = ({ test }: { test: { id: string } }): boolean => test.id === id;
    const session = sessions.find(({ digest }) => digest.results.some(ran));
    titles.set(id, session?.digest.results.find(ran)?.test.title ?? id);
  }
  return titles;
}

function resultsOf(
  published: PublicResults,
  titles: Map<string, string>,
  { 'in-band': inBand, ims }: Gradings,
): BoardResults {
  const tests = [...titles].flatMap(([testId, title]) => {
    const counts = published.tests.get(testId);
    return counts ? { testId, title, ...shown(counts) } : [];
  });
  return {
    ...shown(sumOf(published.tests.values())),
    tests: tests.sort((a, b) => b.verdicts.NO - a.verdicts.NO),
    kpis: inBand.definitions.map(({ kpi }) => publicSpread(published, kpi, inBand)),
    imsKpis: ims?.definitions.map(({ kpi }) => publicSpread(published, kpi, ims, 'ims')),
  };
}

/** The marked passes, and what the forms rule out, are left to the report. */
const shown = (counts: Counts): Omit<BoardResults, 'kpis' | 'tests'> => ({
  ...runTotals(counts),
  lineOnly: null,
  skippedChecks: null,
  totals: null,
});
