import type { ReportFile } from '#report';
import { Ledger, roundOfEarlierReport } from '#totals';
import type { Prisma } from '../../../generated/client';
import type { Tx } from '../../../platform/database/database';
import { mapPaced } from '../../../platform/threads/pace';
import type { Digests } from '../digests';
import { recordOf } from './records';

/**
 * Begins an empty ledger with the anonymous reports that were signed before there was one. Replaced and revoked
 * ones count too: people have their copies.
 */
export async function enterEarlierReports(db: Tx, digests: Digests, eventId: string): Promise<void> {
  // In this order, since a report of today shows figures only once the ledger has them.
  const reports = await db.report.findMany({
    where: { eventId, kind: 'event' },
    select: { json: true, sessionIds: true, sessionVersions: true, issuedAt: true },
    orderBy: { revision: 'asc' },
  });
  if (reports.length === 0 || (await db.publication.count({ where: { eventId } })) > 0) return;

  const { sessions } = await digests.of(eventId, { eventId, started: true, kind: { not: 'practice' } });
  const withResults = sessions.filter(({ digest }) => digest.withoutRun);
  const records = new Map((await mapPaced(withResults, recordOf)).map((record) => [record.id, record]));
  const ledger = new Ledger();
  const data: Prisma.PublicationCreateManyInput[] = [];
  for (const { json, sessionIds, sessionVersions, issuedAt } of reports) {
    const { report } = JSON.parse(new TextDecoder().decode(json)) as ReportFile;
    if (report.kind !== 'event') continue;
    const round = roundOfEarlierReport(ledger, {
      sessions: sessionIds.flatMap((id, place) => {
        const [version, now] = [sessionVersions[place], records.get(id)];
        // A report gives a session that it left out as annulled no version.
        return now && version >= 0 ? { version, now } : [];
      }),
      tests: report.results.flatMap(({ origin, tests }) =>
        tests.flatMap(({ id, totals }) => (totals ? { origin, testId: id } : [])),
      ),
      kpis: report.kpiSpread.flatMap(({ origin, kpis }) =>
        kpis.flatMap(({ kpi, pooled }) => (pooled ? { origin, kpi } : [])),
      ),
    });
    if (!round) continue;
    ledger.add(round);
    data.push({ eventId, number: data.length + 1, round: JSON.stringify(round), at: issuedAt });
  }
  await db.publication.createMany({ data, skipDuplicates: true });
}
