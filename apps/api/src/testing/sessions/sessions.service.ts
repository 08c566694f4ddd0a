import { Injectable } from '@nestjs/common';
import { auditTrail } from '../../access/audit/audit';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import { Prisma } from '../../generated/client';
import { Database } from '../../platform/database/database';
import type { In, Out } from '../../platform/http/route';
import { inBookingOrder } from './device-order';
import { sessionView } from './session-view';
import { withdrawalsOf } from './withdrawals';

@Injectable()
export class SessionsService {
  constructor(private readonly db: Database) {}

  /** From one snapshot, so that the version that someone approves is that of the results they read. */
  get({ sessionId }: In<'getSession'>): Out<'getSession'> {
    return this.db.$transaction((tx) => sessionView(tx, sessionId), { isolationLevel: 'RepeatableRead' });
  }

  async withdrawals({ member }: In<'listWithdrawals'>): Out<'listWithdrawals'> {
    const sessions = await this.db.session.findMany({
      where: { AND: [sessionsWithResultsFor(member), { withdrawn: { not: Prisma.DbNull } }] },
      select: { id: true, withdrawn: true, devices: { include: { device: true } } },
      orderBy: { id: 'asc' },
    });
    return sessions.flatMap(({ id, withdrawn, devices }) =>
      withdrawalsOf(withdrawn)
        .filter(({ of }) => of === member.companyId)
        .map((lost) => ({
          ...lost,
          sessionId: id,
          devices: inBookingOrder(devices).map(({ name }) => name),
        })),
    );
  }

  auditTrail({ sessionId, query }: In<'getSessionAudit'>): Out<'getSessionAudit'> {
    return auditTrail(this.db, { sessionId }, query);
  }
}
