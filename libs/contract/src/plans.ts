import { z } from 'zod';
import { deviceSummary } from './devices';
import { slot } from './events';
import { flag, id, instant, line, page, paging } from './fields';
import { job } from './jobs';
import { defineRoutes } from './route';

const priority = z.enum(['pairs', 'stability']);

export const planSettings = z.strictObject({
  /** The first slot that may change; it may be the one under way. Default: the next to begin. */
  fromSlotId: id.optional(),
  /** `stability` moves no session that can stay, even to gain a pair. */
  priority: priority.default('pairs'),
  timeLimitSeconds: z.number().min(1).max(600).default(60),
  /** Plan a pair again if its slot has ended without a result. */
  replanMissed: z.boolean().default(true),
  /** Give each idle device a session with the event's simulator. */
  simulators: z.boolean().default(true),
});
export type PlanSettings = z.infer<typeof planSettings>;

const change = z.enum(['kept', 'moved', 'added', 'dropped']);
const changeCounts = z.record(change, z.number());

export const draft = z.object({
  /** New with each edit. Publishing names the version that was read. */
  version: id,
  createdAt: instant,
  fromSlotId: id,
  priority,
  /** Distinct pairs once it is published, those that have met included. */
  pairs: z.number(),
  /** No plan had more pairs than this when the draft was made. */
  upperBound: z.number(),
  /** Proven best in pairs, moves and fairness. False after an edit by hand. */
  optimal: z.boolean(),
  edited: z.boolean(),
  /** What publishing would do to the sessions between vendors, and to the fillers. */
  changes: changeCounts,
  fillers: changeCounts,
  /** What has happened since, so that it cannot be published. */
  outgrown: z.array(z.string()),
  /** Devices left out, and fixed sessions that cannot take place. */
  warnings: z.array(z.string()),
});
export type DraftView = z.infer<typeof draft>;

export const draftSession = z.object({
  /** The session's id, now and once published. Null for a filler that is yet to be added. */
  id: id.nullable(),
  change,
  /** For a dropped session, where it was. */
  slot,
  testBed: z.string().nullable(),
  /** Where a moved session is until the draft is published. */
  from: z.object({ slot, testBed: z.string().nullable() }).nullable(),
  /** The IVS devices, then the PSAP. */
  devices: z.array(deviceSummary),
  pinned: z.boolean(),
  filler: z.boolean(),
  /** Why the draft cannot touch it. `pinned`: in the published schedule. `booked`: several IVS, or a simulator. */
  fixed: z.enum(['past', 'results', 'paired', 'pinned', 'booked']).nullable(),
});
export type DraftSession = z.infer<typeof draftSession>;

const unpairedReason = z.enum([
  'same-vendor',
  'no-shared-technology',
  'no-shared-test',
  'no-common-slot',
  'psap-full',
  'ivs-full',
  'never-free-together',
  'no-test-bed',
  'not-placed',
]);

export const unpairedPair = z.object({
  ivs: deviceSummary,
  psap: deviceSummary,
  reason: unpairedReason,
  message: z.string(),
});
export type UnpairedPair = z.infer<typeof unpairedPair>;

const placing = z.strictObject({ slotId: id, testBed: line(40), pinned: z.boolean() }).partial();

export const planRoutes = defineRoutes({
  generateDraft: {
    method: 'POST',
    path: '/api/events/:eventId/draft',
    summary: "Plan or replan as a background job. It replaces the event's draft, and keeps that one's pins",
    body: planSettings,
    response: job,
  },
  getDraft: {
    method: 'GET',
    path: '/api/events/:eventId/draft',
    summary: "The event's draft, and my job that is making a new one",
    response: z.object({ draft: draft.nullable(), job: job.nullable() }),
  },
  discardDraft: { method: 'DELETE', path: '/api/events/:eventId/draft', summary: 'Discard the draft' },
  listDraftSessions: {
    method: 'GET',
    path: '/api/events/:eventId/draft/sessions',
    summary: 'The schedule as the draft would leave it, in time order, with the sessions that it drops',
    query: paging.extend({
      change: change.optional(),
      filler: flag.optional(),
      deviceId: id.optional(),
      slotId: id.optional(),
    }),
    response: page(draftSession),
  },
  addDraftSession: {
    method: 'POST',
    path: '/api/events/:eventId/draft/sessions',
    summary: 'Add a pair to the draft. A 409 names each conflict',
    body: placing.extend({ ivsId: id, psapId: id, slotId: id }),
    response: draft,
  },
  moveDraftSession: {
    method: 'PATCH',
    path: '/api/events/:eventId/draft/sessions/:draftSessionId',
    summary:
      'Move, pin or unpin a session of the draft, or bring a dropped one back. A 409 names each conflict',
    body: placing,
    response: draft,
  },
  removeDraftSession: {
    method: 'DELETE',
    path: '/api/events/:eventId/draft/sessions/:draftSessionId',
    summary: 'Take a session out of the draft',
    response: draft,
  },
  publishDraft: {
    method: 'POST',
    path: '/api/events/:eventId/draft/publish',
    summary: 'Make the draft the schedule, all or nothing. A 409 says how the event has outgrown it',
    body: z.object({ version: id }),
    response: draft.pick({ changes: true, fillers: true }),
  },
  listUnpaired: {
    method: 'GET',
    path: '/api/events/:eventId/unpaired',
    summary: 'Why each pair has no session: in the draft or, without one, in the published schedule',
    query: paging.extend({ ivsId: id.optional(), psapId: id.optional(), reason: unpairedReason.optional() }),
    response: page(unpairedPair),
  },
});
