import { z } from 'zod';
import { bookedDevice, booking, reviewState } from './bookings';
import { reachableAt, revision } from './devices';
import { auditEntry } from './events';
import { authored, catalogHash, id, instant, page, paging, paragraph, technologyId } from './fields';
import { defineRoutes } from './route';
import { fault, runSummary } from './runs';

const sheetTest = z.object({
  testId: z.string(),
  applicable: z.boolean(),
  /** The IFS answers that keep it from applying. */
  missing: z.array(z.string()),
  /** The attempt that counts. */
  run: runSummary.nullable(),
});
export type SheetTest = z.infer<typeof sheetTest>;

export const ruling = z.object({
  outcome: z.enum(['upheld', 'annulled']),
  text: z.string(),
  author: z.string(),
  at: instant,
});
export type Ruling = z.infer<typeof ruling>;

const lostApproval = z.object({
  of: id.nullable().describe("The company whose approval it was, or null for the organiser's ruling"),
  author: z.string().describe('Who made the change'),
  action: z.string().describe("The change, by the audit trail's name for it"),
  at: instant,
});
export type Withdrawal = z.infer<typeof lostApproval>;

export const session = booking.extend({
  devices: z.array(bookedDevice.extend({ ...reachableAt, revisionId: id })),
  /** Those that gate the sheets now, and those that runs were made with. */
  revisions: z.array(revision),
  sheets: z.array(
    z.object({
      technology: technologyId,
      catalogHash: catalogHash.describe('For the tests that have not begun. A run names its own'),
      tests: z.array(sheetTest),
    }),
  ),
  version: z.number(),
  review: reviewState,
  approvals: z.array(
    z.object({ ...authored, decision: z.enum(['approved', 'disputed']), comment: z.string().nullable() }),
  ),
  ruling: ruling.nullable(),
  withdrawals: z.array(lostApproval).optional().describe('What a change has withdrawn, until it is given anew'),
  faultClaims: z
    .array(z.object({ ...authored, runId: id, length: z.number(), fault }))
    .optional()
    .describe("Each company's word on the NO verdicts that count"),
});
export type SessionView = z.infer<typeof session>;

const version = z
  .number()
  .int()
  .describe('The version that I read; refused if the results have changed since');

export const sessionRoutes = defineRoutes({
  getSession: {
    method: 'GET',
    path: '/api/sessions/:sessionId',
    summary: 'A session: devices, a sheet for each technology, approvals',
    response: session,
  },
  approveSession: {
    method: 'POST',
    path: '/api/sessions/:sessionId/approval',
    summary: 'Approve the results for my company. Any later change withdraws the approval',
    body: z.object({ version, comment: paragraph.optional() }),
    response: session,
  },
  disputeSession: {
    method: 'POST',
    path: '/api/sessions/:sessionId/dispute',
    summary: 'Dispute the results, for the organiser to rule on',
    body: z.object({ comment: paragraph }),
    response: session,
  },
  ruleOnSession: {
    method: 'POST',
    path: '/api/sessions/:sessionId/ruling',
    summary:
      'Rule on a dispute or a missing approval: the results are upheld, or annulled and left out of totals',
    body: z.object({ version, outcome: ruling.shape.outcome, text: paragraph }),
    response: session,
  },
  listWithdrawals: {
    method: 'GET',
    path: '/api/events/:eventId/withdrawals',
    summary:
      "My company's approvals, or an organiser's rulings, that a change has withdrawn and that are still owed",
    response: z.array(lostApproval.extend({ sessionId: id, devices: z.array(z.string()) })),
  },
  getSessionAudit: {
    method: 'GET',
    path: '/api/sessions/:sessionId/audit',
    summary: 'Who did what and when, refused entries included, newest first',
    query: paging,
    response: page(auditEntry),
  },
});
