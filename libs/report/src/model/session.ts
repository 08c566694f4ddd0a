import { z } from 'zod';
import {
  acksSchema,
  attribution,
  catalogHash,
  count,
  deviceSchema,
  hash,
  headSchema,
  instant,
  lineOnlySteps,
  originSchema,
  outcomeSchema,
  ruleNumbers,
  skippedChecks,
  testNameSchema,
  textOrigin,
  totalsSchema,
} from './common';
import { kpiPoolSchema } from './kpi';

const text = z.string().nullable();
const stepResult = z.enum(['done', 'pass', 'fail', 'skipped']);

const logRowSchema = z.object({
  type: z.enum(['step', 'close', 'undo']),
  step: count.nullable(),
  result: z.union([stepResult, z.enum(['NA', 'OT'])]).nullable(),
  call: count.nullable().describe('Which call of a series, from 1. Null where the row no longer stands.'),
  withdrawn: z.boolean().describe('Taken back by a later undo.'),
  at: instant,
  by: z.string(),
  source: z.enum(['person', 'simulator']),
  comment: text,
  evidence: z
    .object({
      expected: z.string(),
      seen: z.string(),
      at: z.number().optional(),
      lineOnly: z.boolean().optional(),
      finding: z.string().optional(),
    })
    .nullable(),
});

const steps = z.array(
  z.object({ number: count, type: z.enum(['stimulus', 'verify', 'check']), text: z.string() }),
);

const runSchema = z.object({
  attempt: z.int().min(1),
  catalogHash,
  textOrigin,
  steps: steps.optional().describe("Those that it followed. Absent: the test's."),
  outcome: outcomeSchema,
  failedStep: count.nullable(),
  ...attribution,
  rules: ruleNumbers,
  reason: text.describe('Why it was closed as NA or OT.'),
  findings: z.array(count).describe('Check steps that failed. They leave the verdict as it is.'),
  limitFindings: z
    .array(z.object({ step: count, limit: z.string() }))
    .optional()
    .describe(
      "Steps that met the standard's words but not a limit of ours. They too leave the verdict. Absent: none.",
    ),
  lineOnly: lineOnlySteps,
  skippedChecks,
  devices: z.array(z.object({ deviceId: z.string(), revision: count })),
  simulator: z
    .object({
      profile: z.string(),
      profileConfirmed: z
        .boolean()
        .optional()
        .describe('Whether a recording from outside has been decoded with it.'),
      channel: text,
      faults: z.array(z.string()),
      timers: z.record(z.string(), z.number()).optional(),
      acks: acksSchema.optional(),
    })
    .nullable(),
  results: z.array(stepResult.nullable()).describe('One for each step. In a series, any failure shows.'),
  rounds: count.describe('Above 1 in a series of calls.'),
  log: z.array(logRowSchema),
  omittedRows: count.describe(
    'Past round 200 of a series, rows with no failure, finding or comment are only counted.',
  ),
});

const testSchema = testNameSchema.extend({
  catalogHash,
  clause: z.string(),
  outcome: outcomeSchema,
  missing: z.array(z.string()).describe('The IFS items that make it not applicable.'),
  steps,
  runs: z.array(runSchema).describe('Oldest first. The last one counts.'),
});

const about = { testId: text, technology: text };
const statement = { by: z.string(), at: instant };

const msdSchema = z.object({
  ...about,
  sentHex: text,
  receivedHex: text,
  identical: z.boolean().nullable().describe('Null unless both are known.'),
  fields: z.array(z.object({ name: z.string(), sent: text, received: text })),
  findings: z.array(z.string()),
});

const callSchema = z.object({
  ...about,
  ivsId: text,
  at: text.describe('ISO 8601. An imported log may lack the zone, the day or the clock.'),
  origin: originSchema,
  kind: z.enum(['ecall', 'callback', 'resend']),
  established: z.boolean(),
  voice: z.boolean(),
  voiceUntried: z.literal(true).optional().describe('Nobody was asked to speak and nobody did.'),
  msd: z.enum(['ok', 'faulty', 'none']).nullable(),
  blockedSeconds: z.number().nullable(),
  msdSeconds: z.number().nullable(),
  ownSeconds: z
    .object({ acknowledgements: z.number(), jitterBuffer: z.number() })
    .optional()
    .describe('The part of blockedSeconds that the simulator caused.'),
});

export const sessionReportSchema = headSchema
  .extend({
    kind: z.literal('session'),
    session: z.object({
      id: z.string(),
      startsAt: instant.nullable(),
      testBed: text,
      practice: z.boolean(),
      origin: originSchema,
    }),
    devices: z.array(deviceSchema),
    totals: totalsSchema,
    sheets: z.array(z.object({ technology: z.string(), totals: totalsSchema, tests: z.array(testSchema) })),
    kpis: z.array(kpiPoolSchema),
    callCount: count,
    calls: z.array(callSchema).describe('The first 10,000. The KPIs are taken over all of them.'),
    msds: z.array(msdSchema),
    comments: z.array(z.object({ ...about, ...statement, text: z.string() })),
    evidence: z.array(z.object({ ...about, name: z.string(), sha256: hash })),
    approvals: z.array(z.object({ company: z.string(), ...statement })),
    disputes: z.array(z.object({ company: z.string(), ...statement, reason: z.string() })),
    ruling: z.object({ ...statement, outcome: z.enum(['upheld', 'annulled']), text: z.string() }).nullable(),
  })
  .meta({ id: 'SessionReport' });

export type SessionReport = z.infer<typeof sessionReportSchema>;
export type ReportedTest = z.infer<typeof testSchema>;
export type ReportedRun = z.infer<typeof runSchema>;
export type LogRow = z.infer<typeof logRowSchema>;
export type ReportedMsd = z.infer<typeof msdSchema>;
