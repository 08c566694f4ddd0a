import type { ReportView } from '#contract';
import type { ReportKind } from '#report';
import type { Member } from '../access/actor';
import type { Tx } from '../database/database';
import type { Prisma } from '../generated/client';
import { ANNULLED, coveredBy, sameVersions, sessionStates, versionsOf } from './subject';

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
      { kind: 'session', subjectId: ids(await sessionStates(tx, member)) },
      {
        kind: 'device',
        subjectId: ids(
          companyId ? await tx.device.findMany({ where: { companyId }, select: { id: true } }) : [],
        ),
      },
    ],
  };
}

/** Why a report no longer stands, whether an organiser revoked it or not. */
export async function revocationOf(tx: Tx, row: ReportRow): Promise<string | null> {
  if (row.revocationReason !== null) return row.revocationReason;
  if (row.key.revokedAt) return 'The key that signed it was revoked.';
  // One session in hundreds does not void the event's totals; they are only outdated.
  if (row.replaced || row.subjectId === row.eventId) return null;
  const shown = row.sessionIds.filter((_, i) => row.sessionVersions[i] !== ANNULLED);
  const annulled = await tx.session.count({ where: { id: { in: shown }, review: 'annulled' } });
  return annulled > 0 ? 'The organiser annulled results that it shows.' : null;
}

export function statusOf(row: ReportRow, revocation: string | null): ReportView['status'] {
  return revocation !== null ? 'revoked' : row.replaced ? 'replaced' : 'current';
}

export async function reportViews(tx: Tx, member: Member, rows: readonly ReportRow[]): Promise<ReportView[]> {
  const sessions = await sessionStates(tx, member);
  const views: ReportView[] = [];
  for (const row of rows) {
    const subject = { kind: row.kind as ReportKind, subjectId: row.subjectId };
    const revocationReason = await revocationOf(tx, row);
    const status = statusOf(row, revocationReason);
    // Only an organiser sees all the sessions behind an event's report.
    const knowable = member.role === 'organiser' || subject.kind !== 'event';
    const outdated =
      status === 'current' && knowable && !sameVersions(row, versionsOf(coveredBy(subject, sessions)));
    views.push({
      ...row,
      ...subject,
      status,
      outdated,
      revocationReason,
      issuedAt: row.issuedAt.toISOString(),
    });
  }
  return views;
}
