import { z } from 'zod';
import { deviceSummary } from './devices';
import { slot } from './events';
import { flag, id, instantInput, line, page, paging } from './fields';
import { defineRoutes } from './route';

export const sessionStatus = z.enum(['proposed', 'confirmed', 'declined', 'cancelled']);
export const reviewState = z.enum(['open', 'disputed', 'approved', 'upheld', 'annulled']);
export type ReviewState = z.infer<typeof reviewState>;

export const bookedDevice = deviceSummary.extend({ accepted: z.boolean() });

/** Who meets whom, when and where. It holds no result. */
export const booking = z.object({
  id,
  eventId: id,
  kind: z.enum(['scheduled', 'paired', 'practice']),
  status: sessionStatus,
  slot: slot.nullable(),
  testBed: z.string().nullable(),
  pinned: z.boolean(),
  /** A simulator session for an idle device. It gives way to any other booking. */
  filler: z.boolean(),
  /** The IVS devices, then the PSAP. */
  devices: z.array(bookedDevice),
});

export const verdictCounts = z.object({
  OK: z.number(),
  NO: z.number(),
  NA: z.number(),
  OT: z.number(),
  running: z.number(),
});
export type VerdictCounts = z.infer<typeof verdictCounts>;

export const lineOnlyPasses = z
  .number()
  .describe('How many of the OK verdicts have a step that was judged by the line alone');

export const skippedChecks = z
  .number()
  .describe("How many of the OK verdicts skipped a check that is the test's objective");

export const sessionListing = booking.extend({
  /** Null for other companies' sessions. */
  results: z
    .object({
      review: reviewState,
      verdicts: verdictCounts,
      lineOnly: lineOnlyPasses,
      skippedChecks,
      approvedBy: z.array(id),
    })
    .nullable(),
});
export type SessionListing = z.infer<typeof sessionListing>;

const pairing = {
  /** One PSAP and one IVS, or several IVS for the parallel tests. */
  deviceIds: z.array(id).min(2).max(51),
  slotId: id,
};

export const bookingRoutes = defineRoutes({
  listSessions: {
    method: 'GET',
    path: '/api/events/:eventId/sessions',
    summary: 'The schedule in time order. Proposals show to their parties, practice to its company',
    query: paging.extend({
      mine: flag.default(false),
      status: sessionStatus.optional().describe('Default: proposed and confirmed'),
      review: reviewState.optional().describe('Only among the sessions whose results I may see'),
      deviceId: id.optional(),
      slotId: id.optional(),
      kind: booking.shape.kind.optional(),
      from: instantInput.optional().describe('Only in slots that start then or later'),
      until: instantInput.optional().describe('Only in slots that have ended by then'),
      idle: flag.default(true).describe('false leaves out fillers, but for those whose results I may see'),
      unsigned: flag.default(false).describe('Only those whose report I could sign, and is not up to date'),
    }),
    response: page(sessionListing),
  },
  createSession: {
    method: 'POST',
    path: '/api/events/:eventId/sessions',
    summary: 'Book a session by hand. A 409 names each conflict',
    body: z.object({ ...pairing, testBed: line(40).optional(), pinned: z.boolean().default(true) }),
    response: booking,
  },
  moveSession: {
    method: 'PATCH',
    path: '/api/sessions/:sessionId',
    summary: 'Move, pin or unpin a session. A 409 names each conflict',
    body: z.strictObject({ slotId: id, testBed: line(40), pinned: z.boolean() }).partial(),
    response: booking,
  },
  proposeSession: {
    method: 'POST',
    path: '/api/events/:eventId/proposals',
    summary: 'Propose a session to other vendors. It is booked when the last one accepts',
    body: z.object(pairing),
    response: booking,
  },
  acceptSession: {
    method: 'POST',
    path: '/api/sessions/:sessionId/accept',
    summary: 'Accept a proposal',
    response: booking,
  },
  declineSession: {
    method: 'POST',
    path: '/api/sessions/:sessionId/decline',
    summary: 'Decline a proposal',
    response: booking,
  },
  cancelSession: {
    method: 'POST',
    path: '/api/sessions/:sessionId/cancel',
    summary: 'Cancel a proposal, or a session that has no results',
    response: booking,
  },
  startPractice: {
    method: 'POST',
    path: '/api/devices/:deviceId/practice',
    summary: "Open a private session against the event's simulator, outside the schedule",
    response: booking,
  },
});
