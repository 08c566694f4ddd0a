import { z } from 'zod';
import { id, instant, page, paging } from './fields';
import { defineRoutes } from './route';

export const job = z.object({
  id,
  kind: z.string(),
  eventId: id,
  sessionId: id.nullable(),
  state: z.enum(['queued', 'running', 'done', 'failed', 'interrupted', 'cancelled']),
  /** From 0 to 1. */
  progress: z.number(),
  /** What it is doing, or why it failed. */
  message: z.string(),
  result: z.unknown(),
  createdAt: instant,
  finishedAt: instant.nullable(),
});
export type JobView = z.infer<typeof job>;

export const jobRoutes = defineRoutes({
  getJob: { method: 'GET', path: '/api/jobs/:jobId', summary: "A background job's state", response: job },
  cancelJob: { method: 'POST', path: '/api/jobs/:jobId/cancel', summary: 'Stop a job', response: job },
  listSessionJobs: {
    method: 'GET',
    path: '/api/sessions/:sessionId/jobs',
    summary: "A session's jobs, newest first",
    query: paging,
    response: page(job),
  },
});
