import type { Member } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { lockSession } from '../../platform/database/common.queries';
import type { Tx } from '../../platform/database/database';
import type { Session, Slot } from '../../generated/client';

/** A filler holds its slot only once it is in use there. */
export const givesWay = ({ filler, started }: Pick<Session, 'filler' | 'started'>, slot: Slot): boolean =>
  filler && (!started || slot.startsAt > new Date());

/** Frees the devices of their fillers in the slot. One that was run ahead of time keeps its results, without a slot. */
export async function clearFillers(tx: Tx, member: Member, slot: Slot, deviceIds: string[]): Promise<void> {
  const fillers = await tx.session.findMany({
    where: {
      filler: true,
      bookings: {
        some: { slotId: slot.id, deviceId: { in: deviceIds }, device: { companyId: { not: null } } },
      },
    },
    select: { id: true },
  });
  for (const { id } of fillers) {
    // Its first result may be on its way.
    await lockSession(tx, id);
    const filler = await tx.session.findUniqueOrThrow({ where: { id } });
    if (!givesWay(filler, slot)) continue;
    await tx.session.update({
      where: { id },
      data: { ...(filler.started ? { slotId: null } : { status: 'cancelled' }), sequence: { increment: 1 } },
    });
    await audit(tx, member, 'session.gave-way', { startsAt: slot.startsAt }, filler);
  }
}
