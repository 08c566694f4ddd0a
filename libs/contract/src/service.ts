import { z } from 'zod';
import { defineRoutes } from './route';

const diskWarning = z.object({
  disk: z.enum(['database', 'spool']),
  state: z.enum(['low', 'full']),
  message: z.string(),
});
export type DiskWarning = z.infer<typeof diskWarning>;
export type DiskName = DiskWarning['disk'];

export const serviceRoutes = defineRoutes({
  getHealth: {
    method: 'GET',
    path: '/healthz',
    summary: '200 when the service and its database are ready, and no disk is full',
    response: z.object({ status: z.literal('ok'), disks: z.array(diskWarning).optional().describe('Those that are running out of room') }),
  },
  getMetrics: {
    method: 'GET',
    path: '/metrics',
    summary: "This process's metrics, for Prometheus",
    response: 'file',
  },
  getStatus: {
    method: 'GET',
    path: '/api/status',
    summary: 'The version, whether set-up is still to do, the time, and any disk that is short of room',
    response: z.object({ version: z.string(), needsSetup: z.boolean(), demo: z.boolean(), now: z.string(), disks: z.array(diskWarning).describe('Those that are full, or running out of room') }),
  },
  getOpenApi: {
    method: 'GET',
    path: '/api/openapi.json',
    summary: 'This description',
    response: z.looseObject({}),
  },
});
