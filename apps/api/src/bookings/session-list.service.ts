import { Injectable } from '@nestjs/common';
import type { VerdictCounts } from '#contract';
import { sessionsListedFor, sessionsOf, sessionsWithResultsFor } from '../access/visibility';
import { Database, pageArgs } from '../database/database';
import type { Prisma } from '../generated/client';
import type { In, Out } from '../http/route';
import { noVerdicts } from '../runs/run-view';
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
    const counts = await this.verdictCounts(visible.map(({ id }) => id));
    const results = new Map(
      visible.map(({ id, review, approvals }) => [
        id,
        {
          review,
          verdicts: counts.get(id) ?? noVerdicts(),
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

  private async verdictCounts(sessionIds: string[]): Promise<Map<string, VerdictCounts>> {
    const groups = await this.db.run.groupBy({
      by: ['sessionId', 'verdict'],
      where: { sessionId: { in: sessionIds }, latest: true },
      _count: true,
    });
    const counts = new Map<string, VerdictCounts>();
    for (const { sessionId, verdict, _count } of groups)
      counts.set(sessionId, { ...(counts.get(sessionId) ?? noVerdicts()), [verdict ?? 'running']: _count });
    return counts;
  }
}
