import type { Prisma } from '../../generated/client';
import type { Out } from '../../platform/http/route';
import { inBookingOrder } from '../../testing/sessions/device-order';

export const BOOKING_SOURCES = {
  slot: true,
  devices: { include: { device: { include: { company: true } } } },
} as const satisfies Prisma.SessionInclude;

export type BookedSession = Prisma.SessionGetPayload<{ include: typeof BOOKING_SOURCES }>;

export const bookingView = (session: BookedSession): Awaited<Out<'createSession'>> => ({
  ...session,
  devices: inBookingOrder(session.devices),
});
