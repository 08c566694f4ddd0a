import { Injectable } from '@nestjs/common';
import type { VerdictCounts } from '#contract';
import type { Member } from '../../platform/http/actor';
import { sessionsListedFor, sessionsOf, sessionsWithResultsFor } from '../../access/policy/visibility';
import { SETTLED } from '../../testing/calls/pooled-sessions';
import { Database, pageArgs } from '../../platform/database/database';
import type { Prisma } from '../../generated/client';
import type { In, Out } from '../../platform/http/route';
import { noVerdicts } from '../../testing/runs/run-view';
import { BOOKING_SOURCES, bookingView } from './booking-view';

@Injectable()
export class SessionListService {
  constructor(private readonly db: Database) {}

  async list({ member, query }: In<'listSessions'>): Out<'listSessions'> {
    const filters: Prisma.SessionWhereInput[] = [
      // Filtering by review state would tell a rival's.
      query.review ? { ...sessionsWithResultsFor(member), review: query.review } : sessionsListedFor(member),
      { status: query.status ?? { in: ['proposed', 'confirmed'] }, slotId: query.slotId },
      query.mine && member.companyId ? sessionsOf(member.companyId) : {},
      query.deviceId ? { devices: { some: { deviceId: query.deviceId } } } : {},
      { kind: query.kind },
      query.from ? { slot: { startsAt: { gte: query.from } } } : {},
      query.until ? { slot: { endsAt: { lte: query.until } } } : {},
      query.idle ? {} : { OR: [{ filler: false }, { ...sessionsWithResultsFor(member), started: true }] },
      query.unsigned ? { id: { in: await this.unsigned(member) } } : {},
    ];
    const where = { AND: filters };
    const orderBy = [{ slot: { startsAt: 'asc' as const } }, { id: 'asc' as const }];
    // The page first: joined to the whole list, the devices would be read for every session of the event.
    const [page, total] = await Promise.all([
      this.db.session.findMany({ where, select: { id: true }, orderBy, ...pageArgs(query) }),
      this.db.session.count({ where }),
    ]);
    const onPage = { id: { in: page.map(({ id }) => id) } };
    const sessions = await this.db.session.findMany({ where: onPage, include: BOOKING_SOURCES, orderBy });

    const visible = await this.db.session.findMany({
      where: { AND: [sessionsWithResultsFor(member), onPage] },
      select: { id: true, review: true, approvals: { where: { decision: 'approved' } } },
    });
    const visibleIds = visible.map(({ id }) => id);
    const [counts, lineOnly, skippedChecks] = await Promise.all([
      this.verdictCounts(visibleIds),
      this.passesWith('lineOnly', visibleIds),
      this.passesWith('skippedChecks', visibleIds),
    ]);
    const results = new Map(
      visible.map(({ id, review, approvals }) => [
        id,
        {
          review,
          verdicts: counts.get(id) ?? noVerdicts(),
          lineOnly: lineOnly.get(id) ?? 0,
          skippedChecks: skippedChecks.get(id) ?? 0,
          approvedBy: approvals.map(({ companyId }) => companyId),
        },
      ]),
    );
    return {
      items: sessions.map((session) => ({
        ...bookingView(session),
        results: results.get(session.id) ?? null,
      })),
      total,
    };
  }

  /** Settled sessions without a good report of their present version. */
  private async unsigned(member: Member): Promise<string[]> {
    const settled = await this.db.session.findMany({
      where: {
        AND: [sessionsWithResultsFor(member), { review: { in: SETTLED }, kind: { not: 'practice' } }],
      },
      select: { id: true, version: true },
    });
    const reports = await this.db.report.findMany({
      where: {
        subjectId: { in: settled.map(({ id }) => id) },
        replaced: false,
        revocationReason: null,
        key: { revokedAt: null },
      },
      select: { subjectId: true, sessionVersions: true },
    });
    const signedAt = new Map(
      reports.map(({ subjectId, sessionVersions }) => [subjectId, sessionVersions[0]]),
    );
    return settled.filter(({ id, version }) => signedAt.get(id) !== version).map(({ id }) => id);
  }

  private async passesWith(
    mark: 'lineOnly' | 'skippedChecks',
    sessionIds: string[],
  ): Promise<Map<string, number>> {
    const groups = await this.db.run.groupBy({
      by: ['sessionId'],
      where: { sessionId: { in: sessionIds }, latest: true, verdict: 'OK', [mark]: { isEmpty: false } },
      _count: true,
    });
    return new Map(groups.map(({ sessionId, _count }) => [sessionId, _count]));
  }

  private async verdictCounts(sessionIds: string[]): Promise<Map<string, VerdictCounts>> {
    const groups = await this.db.run.groupBy({
      by: ['sessionId', 'verdict'],
      where: { sessionId: { in: sessionIds }, latest: true, NOT: { undone: true, attempt: 1 } },
      _count: true,
    });
    const counts = new Map<string, VerdictCounts>();
    for (const { sessionId, verdict, _count } of groups)
      counts.set(sessionId, { ...(counts.get(sessionId) ?? noVerdicts()), [verdict ?? 'running']: _count });
    return counts;
  }
}
