import type { Device, Prisma } from '../generated/client';
import type { Out } from '../http/route';

export const BOOKING_SOURCES = {
  slot: true,
  devices: { include: { device: { include: { company: true } } } },
} as const satisfies Prisma.SessionInclude;

export type BookedSession = Prisma.SessionGetPayload<{ include: typeof BOOKING_SOURCES }>;

/** The IVS devices by name, then the PSAP. */
export function inBookingOrder<Of extends Device>(
  places: readonly { device: Of; accepted: boolean }[],
): (Of & { accepted: boolean })[] {
  return places
    .map(({ device, accepted }) => ({ ...device, accepted }))
    .sort((a, b) => a.role.localeCompare(b.role) || a.name.localeCompare(b.name) || a.id.localeCompare(b.id));
}

export const bookingView = (session: BookedSession): Awaited<Out<'createSession'>> => ({
  ...session,
  devices: inBookingOrder(session.devices),
});
