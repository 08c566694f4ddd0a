import type { ReportView } from '#contract';
import type { ReportKind } from '#report';
import type { Member } from '../../platform/http/actor';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import type { Tx } from '../../platform/database/database';
import type { Prisma } from '../../generated/client';
import { relabelled } from './labels';
import { sameVersions, sessionsCoveredByEach, type Subject, versionsOf } from './subject';

export const WITHOUT_FILES = {
  omit: { json: true, pdf: true },
  include: { key: { select: { revokedAt: true } } },
} as const;

export type ReportRow = Prisma.ReportGetPayload<typeof WITHOUT_FILES>;

/** The reports that a member may read: by the same rule as the results in them. */
export async function reportsFor(tx: Tx, member: Member): Promise<Prisma.ReportWhereInput> {
  const { eventId, role, companyId } = member;
  if (role === 'organiser') return { eventId };
  const ids = (rows: { id: string }[]): { in: string[] } => ({ in: rows.map(({ id }) => id) });
  return {
    eventId,
    OR: [
      // Two revisions side by side would show the results by which they differ.
      { kind: 'event', replaced: false, revocationReason: null },
      {
        kind: 'session',
        subjectId: ids(
          await tx.session.findMany({ where: sessionsWithResultsFor(member), select: { id: true } }),
        ),
      },
      {
        kind: 'device',
        subjectId: ids(
          companyId ? await tx.device.findMany({ where: { companyId }, select: { id: true } }) : [],
        ),
      },
    ],
  };
}

const revocationOf = ({ revocationReason, key }: ReportRow): string | null =>
  revocationReason ?? (key.revokedAt && 'The key that signed it was revoked.');

export function statusOf(row: ReportRow): ReportView['status'] {
  return revocationOf(row) !== null ? 'revoked' : row.replaced ? 'replaced' : 'current';
}

const subjectOf = ({ kind, subjectId }: ReportRow): Subject => ({ kind: kind as ReportKind, subjectId });

export async function reportViews(tx: Tx, member: Member, rows: readonly ReportRow[]): Promise<ReportView[]> {
  // Only an organiser sees all the sessions behind an event's report.
  const checked = rows.filter(
    (row) => statusOf(row) === 'current' && (member.role === 'organiser' || row.kind !== 'event'),
  );
  const covered = await sessionsCoveredByEach(tx, member, checked.map(subjectOf));
  const outdated = checked.filter((row, index) => !sameVersions(row, versionsOf(covered[index])));
  const renamed = await relabelled(tx, member.eventId, checked);
  const newest = await tx.report.groupBy({
    by: ['kind', 'subjectId'],
    where: { subjectId: { in: rows.map(({ subjectId }) => subjectId) } },
    _max: { revision: true },
  });
  const revisions = new Map(newest.map(({ kind, subjectId, _max }) => [kind + subjectId, _max.revision]));
  return rows.map((row) => ({
    ...row,
    ...subjectOf(row),
    status: statusOf(row),
    outdated: outdated.includes(row) || renamed.includes(row),
    outdatedBy: outdated.includes(row) ? 'results' : renamed.includes(row) ? 'names' : null,
    latest: revisions.get(row.kind + row.subjectId) === row.revision,
    revocationReason: revocationOf(row),
    issuedAt: row.issuedAt.toISOString(),
  }));
}
