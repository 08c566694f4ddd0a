import { z } from 'zod';
import {
  authored,
  id,
  idempotencyKey,
  line,
  MIB,
  page,
  paging,
  paragraph,
  technologyId,
  testId,
} from './fields';
import { defineRoutes } from './route';

/** Which sheet and test a note is about; neither, for the session as a whole. */
const aboutInput = { technology: technologyId.optional(), testId: testId.optional() };
const about = { id, ...authored, technology: technologyId.nullable(), testId: z.string().nullable() };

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

const msdSide = z.object({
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
});
export type MsdComparisonView = z.infer<typeof msdComparison>;

const pastedHex = z.string().min(1).max(4000);

export const evidenceRoutes = defineRoutes({
  listComments: {
    method: 'GET',
    path: '/api/sessions/:sessionId/comments',
    summary: "A session's comments, oldest first",
    query: paging.extend(aboutInput),
    response: page(comment),
  },
  addComment: {
    method: 'POST',
    path: '/api/sessions/:sessionId/comments',
    summary: 'Comment on a session or one of its tests',
    body: z.object({ key: idempotencyKey, text: paragraph, ...aboutInput }),
    response: comment,
  },
  listAttachments: {
    method: 'GET',
    path: '/api/sessions/:sessionId/attachments',
    summary: "A session's files, oldest first",
    query: paging.extend({ ...aboutInput, runId: id.optional() }),
    response: page(attachment),
  },
  addAttachment: {
    method: 'POST',
    path: '/api/sessions/:sessionId/attachments',
    summary: 'Attach a file. The same file under the same name is kept once',
    query: z.object({ name: line(200).min(1), ...aboutInput }),
    upload: 25 * MIB,
    response: attachment,
  },
  downloadAttachment: {
    method: 'GET',
    path: '/api/sessions/:sessionId/attachments/:attachmentId',
    summary: 'Download a file',
    response: 'file',
  },
  listMsds: {
    method: 'GET',
    path: '/api/sessions/:sessionId/msds',
    summary: "A session's MSDs, decoded and compared, oldest first",
    query: paging.extend(aboutInput),
    response: page(msdComparison),
  },
  addMsd: {
    method: 'POST',
    path: '/api/sessions/:sessionId/msds',
    summary:
      "Paste the MSD sent, the MSD received, or both. One side alone completes the partner's last paste for that test",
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
});
