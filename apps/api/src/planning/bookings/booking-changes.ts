import { Injectable } from '@nestjs/common';
import type { Member } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { lockEvent, lockSession } from '../../platform/database/common.queries';
import { Database, type Tx } from '../../platform/database/database';
import type { Prisma } from '../../generated/client';
import type { Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { type BookedSession, BOOKING_SOURCES, bookingView } from './booking-view';

/** Writes a session's time, place or status under the event's lock, audits it and tells the sockets. */
@Injectable()
export class BookingChanges {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
  ) {}

  create(
    member: Member,
    action: string,
    work: (tx: Tx) => Promise<Omit<Prisma.SessionUncheckedCreateInput, 'eventId'>>,
  ): Out<'createSession'> {
    return this.commit(member, action, async (tx) =>
      tx.session.create({ data: { ...(await work(tx)), eventId: member.eventId }, include: BOOKING_SOURCES }),
    );
  }

  update(
    member: Member,
    id: string,
    action: string,
    work: (tx: Tx, session: BookedSession) => Promise<Prisma.SessionUncheckedUpdateInput>,
  ): Out<'createSession'> {
    return this.commit(member, action, async (tx) => {
      await lockSession(tx, id);
      const data = await work(
        tx,
        await tx.session.findUniqueOrThrow({ where: { id }, include: BOOKING_SOURCES }),
      );
      return tx.session.update({
        where: { id },
        data: { ...data, sequence: { increment: 1 } },
        include: BOOKING_SOURCES,
      });
    });
  }

  private async commit(
    member: Member,
    action: string,
    write: (tx: Tx) => Promise<BookedSession>,
  ): Out<'createSession'> {
    const session = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, member.eventId);
      const written = await write(tx);
      const { slot, testBed, pinned, status, devices } = written;
      await audit(
        tx,
        member,
        action,
        {
          startsAt: slot?.startsAt,
          testBed,
          pinned,
          status,
          devices: devices.map(({ device }) => device.name),
        },
        written,
      );
      return written;
    });
    const { id, version, review, kind } = session;
    this.live.toSession(id, 'session', { sessionId: id, action, version, review });
    if (kind !== 'practice') this.live.eventChanged(member.eventId, 'schedule');
    return bookingView(session);
  }
}
