import { Injectable } from '@nestjs/common';
import type { Tx } from '../../platform/database/database';
import type { Slot } from '../../generated/client';
import { checkQuota } from '../../platform/http/quota';
import { conflict, forbidden } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { BookingChanges } from './booking-changes';
import { clearFillers } from './fillers';
import { loadPairing, type Pairing, place } from './placement';

async function placeAhead(
  tx: Tx,
  pairing: Pairing,
  slotId: string | null,
): Promise<{ slot: Slot; testBed: string | null }> {
  const placed = slotId && (await place(tx, pairing, { slotId }));
  if (!placed || placed.slot.endsAt < new Date()) throw conflict('That slot is over.');
  return placed;
}

/** Vendors pair themselves. A proposal holds nothing: the slot is checked again when the last party accepts. */
@Injectable()
export class ProposalsService {
  constructor(private readonly changes: BookingChanges) {}

  propose({ member, eventId, body }: In<'proposeSession'>): Out<'proposeSession'> {
    const { slotId, deviceIds } = body;
    return this.changes.create(member, 'session.proposed', async (tx) => {
      const pairing = await loadPairing(tx, eventId, deviceIds);
      if (!pairing.devices.some(({ companyId }) => companyId === member.companyId))
        throw forbidden('Propose a session that one of your own devices is in.');
      const { slot, testBed } = await placeAhead(tx, pairing, slotId);
      const sameDevices = {
        AND: deviceIds.map((deviceId) => ({ devices: { some: { deviceId } } })),
        devices: { every: { deviceId: { in: deviceIds } } },
      };
      if (await tx.session.findFirst({ where: { slotId, status: 'proposed', ...sameDevices } }))
        throw conflict('This session is proposed already.');
      // Not those that it was merely asked to, or a rival could use up its quota.
      const own = { some: { accepted: true, device: { companyId: member.companyId } } };
      checkQuota(
        'sessions that a company has proposed or accepted',
        await tx.session.count({ where: { eventId, kind: 'paired', devices: own } }),
      );

      // The event's simulators never say no.
      const places = pairing.devices.map(({ id, companyId }) => ({
        deviceId: id,
        accepted: !companyId || companyId === member.companyId,
      }));
      const agreed = places.every(({ accepted }) => accepted);
      if (agreed) await clearFillers(tx, member, slot, deviceIds);
      return {
        kind: 'paired',
        pinned: true,
        slotId,
        devices: { create: places },
        ...(agreed ? { status: 'confirmed', testBed } : { status: 'proposed' }),
      };
    });
  }

  accept({ member, sessionId }: In<'acceptSession'>): Out<'acceptSession'> {
    return this.changes.update(
      member,
      sessionId,
      'session.accepted',
      async (tx, { status, devices, eventId, slotId }) => {
        if (status === 'confirmed') return {};
        if (status !== 'proposed') throw conflict(`This proposal was ${status}.`);
        await tx.sessionDevice.updateMany({
          where: { sessionId, device: { companyId: member.companyId } },
          data: { accepted: true },
        });
        if (devices.some(({ accepted, device }) => !accepted && device.companyId !== member.companyId))
          return {};
        const deviceIds = devices.map(({ deviceId }) => deviceId);
        const { slot, testBed } = await placeAhead(tx, await loadPairing(tx, eventId, deviceIds), slotId);
        await clearFillers(tx, member, slot, deviceIds);
        return { status: 'confirmed', testBed };
      },
    );
  }

  decline({ member, sessionId }: In<'declineSession'>): Out<'declineSession'> {
    return this.changes.update(member, sessionId, 'session.declined', (_, { status }) => {
      if (status !== 'proposed' && status !== 'declined')
        throw conflict(`This session is ${status}, so it cannot be declined.`);
      return Promise.resolve({ status: 'declined' });
    });
  }
}
