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

/** Null for the jobs that organisers started. */
const jobOwner = z.object({ id, name: z.string() }).nullable();

const companyLoad = z.object({
  company: jobOwner,
  running: z.number().int(),
  waiting: z.number().int(),
  /** When the oldest of its waiting jobs was queued. */
  waitingSince: instant.nullable(),
});
export type CompanyLoad = z.infer<typeof companyLoad>;

/** What an organiser sees of anyone's job. Its session, input, progress and message would give practice away. */
const queuedJob = z.object({
  id,
  kind: z.string(),
  state: z.enum(['queued', 'running']),
  company: jobOwner,
  startedBy: z.string(),
  createdAt: instant,
});
export type QueuedJob = z.infer<typeof queuedJob>;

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
  getQueueLoad: {
    method: 'GET',
    path: '/api/events/:eventId/queue',
    summary: 'How many jobs each company has running and waiting, the busiest first',
    response: z.array(companyLoad),
  },
  listQueuedJobs: {
    method: 'GET',
    path: '/api/events/:eventId/queue/jobs',
    summary: "An event's running jobs, then its waiting ones in their turn, without their content",
    query: paging.extend({ companyId: id.optional() }),
    response: page(queuedJob),
  },
  cancelQueuedJob: {
    method: 'POST',
    path: '/api/events/:eventId/queue/jobs/:queuedJobId/cancel',
    summary: "Stop anyone's job. One that has ended is left as it is",
  },
  cancelWaitingJobs: {
    method: 'POST',
    path: '/api/companies/:companyId/queue/cancel',
    summary: 'Cancel all the jobs that a company has waiting. Its running jobs go on',
    response: z.object({ cancelled: z.number().int() }),
  },
});
