import type { Prisma } from '../../generated/client';
import type { Member } from '../../platform/http/actor';

export type Viewer = Pick<Member, 'eventId' | 'role' | 'companyId'>;

const NOTHING = { id: { in: [] } };

export const sessionsOf = (companyId: string): Prisma.SessionWhereInput => ({
  devices: { some: { device: { companyId } } },
});

/**
 * The sessions whose results a member may see: a company's own, and for organisers all but practice.
 * Routes, socket rooms, lists and exports all ask here.
 */
export function sessionsWithResultsFor({ eventId, role, companyId }: Viewer): Prisma.SessionWhereInput {
  if (role === 'organiser') return { eventId, kind: { not: 'practice' } };
  return companyId ? { eventId, ...sessionsOf(companyId) } : NOTHING;
}

/** The sessions whose time, place and devices a member may see: those, and the published schedule. */
export function sessionsListedFor(viewer: Viewer): Prisma.SessionWhereInput {
  if (viewer.role === 'observer') return NOTHING;
  return {
    eventId: viewer.eventId,
    OR: [sessionsWithResultsFor(viewer), { status: 'confirmed', kind: { not: 'practice' } }],
  };
}
