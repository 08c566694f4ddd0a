import { z } from 'zod';
import {
  authored,
  flag,
  id,
  idempotencyKey,
  instant,
  line,
  MIB,
  page,
  paging,
  paragraph,
  technologyId,
  testId,
} from './fields';
import { defineRoutes } from './route';
import { consent } from './runs';

/** Which sheet and test a note is about; neither, for the session as a whole. */
const aboutInput = { technology: technologyId.optional(), testId: testId.optional() };
const placed = { id, ...authored, technology: technologyId.nullable(), testId: z.string().nullable() };
const about = {
  ...placed,
  withdrawnAt: instant.nullable(),
  withdrawnBy: z.string().nullable(),
  withdrawalReason: z.string().nullable(),
};

const noteFilter = paging.extend({ ...aboutInput, all: flag.optional().describe('Also the withdrawn ones') });

export const withdrawalRequest = z.object({ reason: paragraph.optional() });

export const comment = z.object({ ...about, text: z.string() });
export type CommentView = z.infer<typeof comment>;

export const attachment = z.object({
  ...about,
  runId: id.nullable(),
  kind: z.enum(['upload', 'trace', 'recording']),
  name: z.string(),
  size: z.number(),
  sha256: z.string(),
});
export type AttachmentView = z.infer<typeof attachment>;

/** Its id stays when it is paired anew, which a comparison's need not. */
const msdSide = z.object({
  ...placed,
  hex: z.string(),
  /** Why it does not decode, with the field and bit offset. */
  error: z.string().nullable(),
  findings: z.array(z.object({ severity: z.string(), field: z.string(), message: z.string() })),
});

export const msdComparison = z.object({
  ...about,
  sent: msdSide.nullable(),
  received: msdSide.nullable(),
  fields: z.array(
    z.object({
      path: z.string(),
      label: z.string(),
      sent: z.string().nullable(),
      received: z.string().nullable(),
      same: z.boolean(),
    }),
  ),
  /** Null until both sides are known. */
  identical: z.boolean().nullable(),
  /** Who said that the two belong together. Null where the service paired them. */
  pairedBy: z.string().nullable(),
});
export type MsdComparisonView = z.infer<typeof msdComparison>;

/** In bytes. */
const storageUse = z.object({ companyId: id, company: z.string(), used: z.number(), quota: z.number() });
export type StorageUse = z.infer<typeof storageUse>;

const pastedHex = z.string().min(1).max(4000);

export const evidenceRoutes = defineRoutes({
  listComments: {
    method: 'GET',
    path: '/api/sessions/:sessionId/comments',
    summary: "A session's comments, oldest first",
    query: noteFilter,
    response: page(comment),
  },
  addComment: {
    method: 'POST',
    path: '/api/sessions/:sessionId/comments',
    summary: 'Comment on a session or one of its tests',
    query: consent,
    body: z.object({ key: idempotencyKey, text: paragraph, ...aboutInput }),
    response: comment,
  },
  withdrawComment: {
    method: 'POST',
    path: '/api/sessions/:sessionId/comments/:commentId/withdrawal',
    summary: "Keep one of my company's comments out of the report. It stays on record",
    query: consent,
    body: withdrawalRequest,
    response: comment,
  },
  listAttachments: {
    method: 'GET',
    path: '/api/sessions/:sessionId/attachments',
    summary: "A session's files, oldest first",
    query: noteFilter.extend({ runId: id.optional() }),
    response: page(attachment),
  },
  addAttachment: {
    method: 'POST',
    path: '/api/sessions/:sessionId/attachments',
    summary: 'Attach a file. The same file under the same name is kept once',
    query: consent.extend({ name: line(200).min(1), ...aboutInput }),
    upload: 25 * MIB,
    response: attachment,
  },
  downloadAttachment: {
    method: 'GET',
    path: '/api/sessions/:sessionId/attachments/:attachmentId',
    summary: 'Download a file',
    response: 'file',
  },
  withdrawAttachment: {
    method: 'POST',
    path: '/api/sessions/:sessionId/attachments/:attachmentId/withdrawal',
    summary:
      "Keep one of my company's files out of the report. Only we and the organisers can then download it",
    query: consent,
    body: withdrawalRequest,
    response: attachment,
  },
  listMsds: {
    method: 'GET',
    path: '/api/sessions/:sessionId/msds',
    summary: "A session's MSDs, decoded and compared, oldest first",
    query: noteFilter,
    response: page(msdComparison),
  },
  addMsd: {
    method: 'POST',
    path: '/api/sessions/:sessionId/msds',
    summary:
      'Paste the MSD sent, the MSD received, or both. One side alone is paired with the most alike of the other side',
    query: consent,
    body: z
      .object({
        key: idempotencyKey,
        sent: pastedHex.optional(),
        received: pastedHex.optional(),
        ...aboutInput,
      })
      .refine((body) => body.sent ?? body.received, 'Give the MSD sent, the MSD received, or both'),
    response: msdComparison,
  },
  pairMsds: {
    method: 'POST',
    path: '/api/sessions/:sessionId/msd-pairs',
    summary: 'Say which MSD received belongs to an MSD sent, by the ids of the two sides',
    query: consent,
    body: z.object({ sentId: id, receivedId: id }),
    response: msdComparison,
  },
  separateMsds: {
    method: 'POST',
    path: '/api/sessions/:sessionId/msd-separations',
    summary: 'Say that two paired MSDs do not belong together',
    query: consent,
    body: z.object({ sentId: id, receivedId: id }),
  },
  withdrawMsd: {
    method: 'POST',
    path: '/api/sessions/:sessionId/msds/:msdId/withdrawal',
    summary:
      'Keep an MSD that my company pasted out of the report, by the id of that side. It stays on record',
    query: consent,
    body: withdrawalRequest,
    response: msdComparison,
  },
  listStorage: {
    method: 'GET',
    path: '/api/events/:eventId/storage',
    summary: 'What my company stores, and its quota. Organisers get every company, the fullest first',
    query: paging,
    response: page(storageUse),
  },
  setStorageQuota: {
    method: 'PUT',
    path: '/api/companies/:companyId/storage-quota',
    summary: 'Give a company another quota. Nothing that it has stored goes',
    body: z.object({ mebibytes: z.number().int().min(1).max(1_000_000) }),
    response: storageUse,
  },
  listPractice: {
    method: 'GET',
    path: '/api/events/:eventId/practice',
    summary: "My company's practice sessions with the bytes that each takes, newest first",
    query: paging,
    response: page(z.object({ id, devices: z.array(z.string()), createdAt: instant, used: z.number() })),
  },
  deletePractice: {
    method: 'DELETE',
    path: '/api/sessions/:sessionId',
    summary: 'Delete a practice session with all that it holds, for good. No other session can be deleted',
  },
});
