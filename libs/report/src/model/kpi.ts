import { z } from 'zod';
import { bearer, count, originSchema } from './common';

const figure = z.number().nullable();
const interval = z.object({ low: z.number(), high: z.number() }).nullable().describe('95 % confidence.');
const rate = z.object({ value: figure, successes: count, n: count, interval }).meta({ id: 'Rate' });

const grading = z.object({
  thresholds: z.object({ highQuality: z.number(), standard: z.number(), basic: z.number() }),
  grade: z.enum(['High Quality', 'Standard', 'Basic', 'Sub-Standard']).nullable(),
  supported: z.boolean().describe('The whole interval earns the grade.'),
  callsNeeded: count.nullable().describe('Further clean calls that would support the grade.'),
});

export const kpiResultSchema = grading
  .extend({
    kpi: z.literal([1, 2, 3, 4, 5]),
    unit: z.enum(['%', 's']),
    value: figure.describe('Unrounded.'),
    n: count,
    counts: z.object({ successes: count, failures: count }).nullable(),
    interval,
    national: z.array(grading.extend({ name: z.string() })),
    byInitiated: rate.optional(),
    spread: z.object({ median: figure, p95: figure, max: figure, unmeasured: count }).optional(),
    ownSeconds: z
      .object({ acknowledgements: z.number(), jitterBuffer: z.number(), n: count.optional() })
      .optional()
      .describe("The simulator's mean part of the blocked time, over the n calls that state one."),
  })
  .meta({ id: 'Kpi' });

export const kpiPoolSchema = z
  .object({
    origin: originSchema,
    bearer,
    technology: z.string().nullable().describe('Null: every technology of its bearer.'),
    deviceId: z.string().nullable().describe('Null: every device.'),
    label: z.string(),
    calls: count,
    kpis: z.array(kpiResultSchema),
    parallel: z
      .object({ voice: rate, msd: rate, meanMsdSeconds: figure, timedMsds: count })
      .nullable()
      .describe('Over the calls of a test with several IVS at once.'),
  })
  .meta({ id: 'KpiPool', description: 'KPI 1 to 5 over one pool of calls.' });

export type Kpi = z.infer<typeof kpiResultSchema>;
export type KpiPool = z.infer<typeof kpiPoolSchema>;
