import { z } from 'zod';
import { defineRoutes } from './route';

export const serviceRoutes = defineRoutes({
  getHealth: {
    method: 'GET',
    path: '/healthz',
    summary: '200 when the service and its database are ready',
    response: z.object({ status: z.literal('ok') }),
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
    summary: 'The version, whether set-up is still to do, and the time',
    response: z.object({ version: z.string(), needsSetup: z.boolean(), demo: z.boolean(), now: z.string() }),
  },
  getOpenApi: {
    method: 'GET',
    path: '/api/openapi.json',
    summary: 'This description',
    response: z.looseObject({}),
  },
});
