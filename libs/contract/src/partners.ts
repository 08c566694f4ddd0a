import { z } from 'zod';
import { deviceSummary } from './devices';
import { flag, id, page, paging, technologyId } from './fields';
import { defineRoutes } from './route';

/** It shares at least one test with my device. Which ones, or how many, would tell its IFS answers. */
export const partner = z.object({
  device: deviceSummary,
  /** Those that both have. */
  technologies: z.array(technologyId),
  /** Between it and my device. */
  standing: z.enum(['untested', 'proposed', 'booked', 'tested']),
  /** In time order: slots that are not over, in which both are free and so is a test bed. */
  freeSlotIds: z.array(id),
});
export type Partner = z.infer<typeof partner>;

export const partnerRoutes = defineRoutes({
  findPartners: {
    method: 'GET',
    path: '/api/devices/:deviceId/partners',
    summary: 'Who is free when this device is, and has no session with it yet; the soonest first',
    query: paging.extend({
      slotId: id.optional(),
      all: flag.default(false).describe('Also those that are booked or tested with it, or never free'),
    }),
    response: page(partner),
  },
});
