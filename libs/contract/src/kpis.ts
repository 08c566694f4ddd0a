import { z } from 'zod';
import { deviceRole, id, technologyId } from './fields';

const interval = z.object({ low: z.number(), high: z.number() }).nullable();
const figure = z.number().nullable();
const rate = z.object({ value: figure, successes: z.number(), n: z.number(), interval });

const grading = z.object({
  thresholds: z.object({ highQuality: z.number(), standard: z.number(), basic: z.number() }),
  grade: z.enum(['High Quality', 'Standard', 'Basic', 'Sub-Standard']).nullable(),
  supported: z.boolean(),
  callsNeeded: figure,
});

export const ownSeconds = z.object({ acknowledgements: z.number(), jitterBuffer: z.number() });

/** The shape of `KpiResult` in #kpi. */
export const kpiResult = grading.extend({
  kpi: z.literal([1, 2, 3, 4, 5]),
  unit: z.enum(['%', 's']),
  value: figure,
  n: z.number(),
  counts: z.object({ successes: z.number(), failures: z.number() }).nullable(),
  interval,
  national: z.array(grading.extend({ name: z.string() })),
  byInitiated: rate.optional(),
  spread: z.object({ median: figure, p95: figure, max: figure, unmeasured: z.number() }).optional(),
  ownSeconds: ownSeconds
    .extend({ n: z.number().optional() })
    .optional()
    .describe("The simulator's mean part of the blocked time, over the n calls that state one"),
});

export const namedDevice = z.object({
  id,
  role: deviceRole,
  name: z.string(),
  simulated: z.boolean(),
  /** Null for the event's own simulators. */
  company: z.object({ id, name: z.string() }).nullable(),
});
export type NamedDevice = z.infer<typeof namedDevice>;

export const bearer = z.enum(['in-band', 'ims']).describe('In-band eCalls, or NG-eCalls');

/** The figures of some calls: all real or all simulated, and all over one bearer. */
export const kpiPool = z.object({
  /** What the calls have in common. As the query of a call list, it gives them. */
  filter: z.object({
    simulated: z.boolean(),
    /** Absent in an event without NG-eCall. */
    bearer: bearer.optional(),
    technology: technologyId.optional(),
    testId: z.string().optional(),
    sessionId: id.optional(),
    ivsId: id.optional(),
    psapId: id.optional(),
    settled: z.boolean().optional(),
  }),
  /** Those that the filter names, by themselves or by their session. */
  devices: z.array(namedDevice),
  calls: z.number(),
  /** Those of the catalogue. */
  kpis: z.array(kpiResult),
  /** Of the calls made for a parallel-call test, such as `testId`. Null without any. */
  parallel: z
    .object({ testId: z.string(), voice: rate, msd: rate, meanMsdSeconds: figure, timedMsds: z.number() })
    .nullable(),
});
export type KpiPoolView = z.infer<typeof kpiPool>;
