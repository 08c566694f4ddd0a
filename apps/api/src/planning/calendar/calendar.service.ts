import { Injectable } from '@nestjs/common';
import { urlOf } from '#contract';
import { sessionsOf } from '../../access/policy/visibility';
import { audit } from '../../access/audit/audit';
import { hashOf, newSecret } from '../../access/auth/secrets';
import { BOOKING_SOURCES } from '../bookings/booking-view';
import { Config } from '../../platform/config';
import { Database } from '../../platform/database/database';
import { forbidden, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { icalendar } from './icalendar';

@Injectable()
export class CalendarService {
  constructor(
    private readonly config: Config,
    private readonly db: Database,
  ) {}

  async link({ member: { userId }, companyId }: In<'getCalendarLink'>): Out<'getCalendarLink'> {
    const link = await this.db.calendarLink.findUnique({
      where: { companyId_userId: { companyId, userId } },
    });
    return { createdAt: link?.createdAt ?? null };
  }

  async createLink({ member, companyId }: In<'createCalendarLink'>): Out<'createCalendarLink'> {
    const { userId, eventId } = member;
    const secret = newSecret();
    const fresh = { secretHash: hashOf(secret), createdAt: new Date() };
    await this.db.$transaction(async (tx) => {
      await tx.calendarLink.upsert({
        where: { companyId_userId: { companyId, userId } },
        create: { companyId, userId, eventId, ...fresh },
        update: fresh,
      });
      await audit(tx, member, 'calendar.linked', { companyId });
    });
    return { url: `${this.config.publicUrl}${urlOf('getCalendar', { secret })}`, createdAt: fresh.createdAt };
  }

  async revokeLink({
    member,
    companyId,
    query: { everyone },
  }: In<'revokeCalendarLink'>): Out<'revokeCalendarLink'> {
    if (everyone && member.role === 'tester')
      throw forbidden("Only a company admin or an organiser can end everyone's address.");
    await this.db.$transaction(async (tx) => {
      const { count } = await tx.calendarLink.deleteMany({
        where: { companyId, userId: everyone ? undefined : member.userId },
      });
      if (count > 0) await audit(tx, member, 'calendar.revoked', { companyId, count });
    });
  }

  async feed({ secret }: In<'getCalendar'>): Out<'getCalendar'> {
    const link = await this.db.calendarLink.findUnique({
      where: { secretHash: hashOf(secret) },
      include: { membership: true, company: { include: { event: true } } },
    });
    // Its owner may have changed role or company since.
    if (!link || (link.membership.role !== 'organiser' && link.membership.companyId !== link.companyId))
      throw notFound('calendar');
    const { company, eventId } = link;
    const sessions = await this.db.session.findMany({
      where: { eventId, slotId: { not: null }, ...sessionsOf(company.id) },
      include: BOOKING_SOURCES,
      orderBy: [{ slot: { startsAt: 'asc' } }, { id: 'asc' }],
    });
    return {
      name: 'sessions.ics',
      type: 'text/calendar; charset=utf-8',
      content: icalendar(company.event, company, sessions, this.config.publicUrl ?? ''),
    };
  }
}
