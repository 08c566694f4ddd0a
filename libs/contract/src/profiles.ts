import { z } from 'zod';
import { line, MIB } from './fields';
import { defineRoutes } from './route';

/** Which tables the event's simulators code MSDs with. The tables themselves are 3GPP's, and are never served. */
export const codingProfile = z.object({
  name: z.string(),
  /** A recording from outside has been decoded with it. */
  confirmed: z.boolean(),
  notes: z.array(z.string()).readonly(),
});
export type CodingProfileView = z.infer<typeof codingProfile>;

export const profileRoutes = defineRoutes({
  getProfile: {
    method: 'GET',
    path: '/api/events/:eventId/profile',
    summary: "The event's coding profile",
    response: codingProfile,
  },
  importProfile: {
    method: 'PUT',
    path: '/api/events/:eventId/profile',
    summary: 'Take the coding profile from the TS 26.268 archive: a zip, nested zips or its C file',
    upload: 32 * MIB,
    response: codingProfile,
  },
  checkProfile: {
    method: 'POST',
    path: '/api/events/:eventId/profile/check',
    summary: 'Try the profile on a WAV recording of a real IVS. It is confirmed only on a good CRC',
    query: z.object({
      msd: line(1000).optional().describe('The MSD that the recording is known to carry, in hex'),
      hlAck: z.coerce.number<number>().int().min(0).max(15).optional(),
    }),
    upload: 32 * MIB,
    response: z.object({
      confirmed: z.boolean(),
      reason: z.string(),
      msds: z.array(z.string()),
      profile: codingProfile,
    }),
  },
  resetProfile: {
    method: 'DELETE',
    path: '/api/events/:eventId/profile',
    summary: 'Go back to the builtin profile',
    response: codingProfile,
  },
});
