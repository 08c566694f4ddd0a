import { z } from 'zod';
import {
  attribution,
  bearer,
  catalogHash,
  count,
  deviceNameSchema,
  deviceSchema,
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
import { kpiPoolSchema, kpiResultSchema } from './kpi';

const sessionLineSchema = z
  .object({
    id: z.string(),
    startsAt: instant.nullable(),
    deviceIds: z.array(z.string()),
    origin: originSchema,
    approval: z.enum(['approved', 'upheld', 'annulled', 'disputed', 'pending']),
    totals: totalsSchema,
    rules: ruleNumbers,
  })
  .meta({ id: 'SessionLine' });

const failureSchema = z
  .object({
    step: count,
    text: z.string().describe("The step's own words."),
    expected: z.string().nullable(),
    seen: z.string().nullable(),
    comment: z.string().nullable(),
  })
  .meta({ id: 'Failure', description: 'The step that gave a NO. Absent in reports of earlier releases.' });

const totalsByOrigin = z.array(z.object({ origin: originSchema, totals: totalsSchema }));

export const deviceReportSchema = headSchema
  .extend({
    kind: z.literal('device'),
    device: deviceSchema,
    partners: z.array(deviceNameSchema),
    totals: totalsByOrigin,
    sessions: z.array(sessionLineSchema),
    matrix: z.object({
      columns: z.array(
        z.object({ sessionId: z.string(), technology: z.string(), partnerIds: z.array(z.string()) }),
      ),
      rows: z.array(
        testNameSchema.extend({
          cells: z
            .array(
              z
                .object({
                  outcome: outcomeSchema,
                  attempts: count,
                  revision: count.nullable().describe("The device's revision in the last attempt."),
                  note: z.string().nullable(),
                  failure: failureSchema.optional(),
                  ...attribution,
                  rules: ruleNumbers,
                  lineOnly: lineOnlySteps,
                  skippedChecks,
                  catalogHash,
                  textOrigin,
                })
                .nullable(),
            )
            .describe('One for each column. Null: not on that sheet.'),
        }),
      ),
    }),
    kpis: z.array(kpiPoolSchema),
  })
  .meta({ id: 'DeviceReport' });

const withholdable = totalsSchema.nullable().describe('Null: withheld, or nothing to show.');

const eventResultsSchema = z
  .object({
    origin: originSchema,
    totals: withholdable,
    groups: z.array(z.object({ group: z.string(), totals: withholdable })),
    tests: z.array(testNameSchema.extend({ totals: withholdable })),
  })
  .meta({ id: 'EventResults', description: 'The sums are over the tests that are shown.' });

const eventKpisSchema = z
  .object({
    origin: originSchema,
    bearer,
    kpis: z.array(
      z.object({
        kpi: z.literal([1, 2, 3, 4, 5]),
        pooled: kpiResultSchema.nullable().describe('Null: withheld, or no calls.'),
        quartiles: z
          .object({ pairs: count, lower: z.number(), median: z.number(), upper: z.number() })
          .nullable()
          .describe('Over IVS and PSAP pairs, rounded. Null: too few pairs.'),
      }),
    ),
  })
  .meta({ id: 'EventKpis' });

const eventSchema = headSchema.extend({
  participation: z.object({ companies: count, ivs: count, psaps: count, sessions: count }),
  results: z.array(eventResultsSchema),
  kpiSpread: z.array(eventKpisSchema),
});

export const eventReportSchema = eventSchema.extend({ kind: z.literal('event') }).meta({ id: 'EventReport' });

export const namedEventReportSchema = eventSchema
  .extend({
    kind: z.literal('event-named'),
    devices: z.array(deviceNameSchema.extend({ sessions: count, totals: totalsByOrigin })),
    sessions: z.array(sessionLineSchema.extend({ failed: z.array(z.string()) })),
    kpis: z.array(kpiPoolSchema),
  })
  .meta({ id: 'NamedEventReport' });

export type SessionLine = z.infer<typeof sessionLineSchema>;
export type DeviceReport = z.infer<typeof deviceReportSchema>;
export type MatrixCell = NonNullable<DeviceReport['matrix']['rows'][number]['cells'][number]>;
export type Failure = z.infer<typeof failureSchema>;
export type EventResults = z.infer<typeof eventResultsSchema>;
export type EventKpis = z.infer<typeof eventKpisSchema>;
export type EventReport = z.infer<typeof eventReportSchema>;
export type NamedEventReport = z.infer<typeof namedEventReportSchema>;
