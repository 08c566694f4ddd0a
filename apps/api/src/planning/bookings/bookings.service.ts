import { Injectable } from '@nestjs/common';
import { checkQuota } from '../../platform/http/quota';
import { conflict, forbidden } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { BookingChanges } from './booking-changes';
import { clearFillers } from './fillers';
import { loadPairing, pairingConflicts, place } from './placement';

@Injectable()
export class BookingsService {
  constructor(private readonly changes: BookingChanges) {}

  create({ member, eventId, body }: In<'createSession'>): Out<'createSession'> {
    return this.changes.create(member, 'session.booked', async (tx) => {
      const { slot, testBed } = await place(tx, await loadPairing(tx, eventId, body.deviceIds), body);
      await clearFillers(tx, member, slot, body.deviceIds);
      const devices = { create: body.deviceIds.map((deviceId) => ({ deviceId })) };
      return {
        kind: 'scheduled',
        status: 'confirmed',
        slotId: body.slotId,
        testBed,
        pinned: body.pinned,
        devices,
      };
    });
  }

  move({ member, sessionId, body }: In<'moveSession'>): Out<'moveSession'> {
    return this.changes.update(member, sessionId, 'session.moved', async (tx, session) => {
      const slotId = body.slotId ?? session.slotId;
      if (session.status !== 'confirmed')
        throw conflict(`This session is ${session.status}, so it cannot be moved.`);
      if (!slotId) throw conflict('This session has no slot. Name one.');
      // A filler that an organiser has placed or pinned is meant to stay.
      if (slotId === session.slotId && body.testBed === undefined)
        return { pinned: body.pinned, filler: session.filler && !body.pinned };
      const deviceIds = session.devices.map(({ deviceId }) => deviceId);
      const pairing = await loadPairing(tx, session.eventId, deviceIds);
      const { slot, testBed } = await place(tx, pairing, { slotId, testBed: body.testBed, moving: session });
      if (slotId !== session.slotId) await clearFillers(tx, member, slot, deviceIds);
      return { slotId, testBed, pinned: body.pinned, filler: false };
    });
  }

  cancel({ member, sessionId }: In<'cancelSession'>): Out<'cancelSession'> {
    return this.changes.update(member, sessionId, 'session.cancelled', (_, session) => {
      if (session.kind === 'scheduled' && !session.filler && member.role !== 'organiser') {
        throw forbidden(
          'An organiser scheduled this session. Mark your device as unavailable, or ask them to cancel it.',
        );
      }
      if (session.started) throw conflict('This session holds results, so it cannot be cancelled.');
      return Promise.resolve({ status: 'cancelled' });
    });
  }

  startPractice({ member, deviceId }: In<'startPractice'>): Out<'startPractice'> {
    return this.changes.create(member, 'practice.started', async (tx) => {
      const { eventId, role } = await tx.device.findUniqueOrThrow({ where: { id: deviceId } });
      checkQuota(
        'practice sessions of a device',
        await tx.sessionDevice.count({ where: { deviceId, session: { kind: 'practice' } } }),
      );
      const simulator = await tx.device.findFirstOrThrow({
        where: { eventId, companyId: null, role: { not: role } },
      });
      const conflicts = pairingConflicts(await loadPairing(tx, eventId, [deviceId, simulator.id]));
      if (conflicts.length > 0) throw conflict('The practice session cannot start.', conflicts);
      return {
        kind: 'practice',
        status: 'confirmed',
        devices: { create: [{ deviceId }, { deviceId: simulator.id }] },
      };
    });
  }
}
