import { z } from 'zod';

export const FORMAT = 'ecall-interop-report';

/** Raised when a field is removed or changes its meaning. */
export const FORMAT_VERSION = 1;

export const count = z.int().min(0);
export const instant = z.iso.datetime();
export const hash = z.string().regex(/^[0-9a-f]{64}$/);
const percent = z.number().nullable();

export const originSchema = z
  .enum(['real', 'simulated'])
  .meta({ id: 'Origin', description: 'Whether a simulator took part. The two are never added up.' });

export const bearer = z
  .literal('ims')
  .optional()
  .describe('Of NG-eCalls, which share no KPI with others. Absent: in-band.');

export const outcomeSchema = z.enum(['OK', 'NO', 'NA', 'OT', 'unfinished', 'not run']).meta({
  id: 'Outcome',
  description: 'The verdict of the last attempt, or why there is none.',
});

export const lineOnlySteps = z
  .array(count)
  .optional()
  .describe('Steps judged by what the line carried, with nobody at the device. Absent: none.');

export const skippedChecks = z
  .array(count)
  .optional()
  .describe("Checks that are the test's objective, and were skipped. Absent: none.");

const textOriginSchema = z.enum(['changed', 'added']).meta({
  id: 'TextOrigin',
  description: 'Changed or written by the organiser. Absent: the text of a built-in catalogue.',
});

export const textOrigin = textOriginSchema.optional();

export const catalogHash = hash
  .optional()
  .describe('Which of basis.catalogs it follows. Absent where that is.');

const faultOwnerSchema = z.enum(['IVS', 'PSAP', 'network', 'test bed', 'unclear']).meta({ id: 'FaultOwner' });

export const attribution = {
  faultOf: faultOwnerSchema.optional().describe('Whose fault a NO was, as the companies agreed.'),
  faultClaimed: faultOwnerSchema
    .optional()
    .describe('The same, in the word of the only company that took part.'),
};

export const ruleNumbers = z
  .array(z.int().min(1))
  .optional()
  .describe('Which of basis.rules it was recorded under. Absent where there are fewer than two.');

const rulesSchema = z
  .object({
    number: z.int().min(1),
    timers: z.record(z.string(), z.number()).describe('In seconds.'),
    thresholds: z.array(
      z.object({
        set: z.string().nullable().describe("A national set's name. Null: the catalogue's."),
        kpi: z.literal([1, 2, 3, 4, 5]),
        bearer: bearer.describe("Given where the NG-eCall catalogue's differ from the others."),
        highQuality: z.number(),
        standard: z.number(),
        basic: z.number(),
      }),
    ),
    scope: z
      .object({
        technologies: z.array(z.string()),
        tests: z.array(z.string()),
        testsLeftOut: z.array(z.string()).describe("The rest of the event's catalogues."),
      })
      .nullable()
      .describe('Null for results that an earlier release recorded.'),
  })
  .meta({ id: 'Rules', description: 'What was in force when results were recorded.' });

export const acksSchema = z
  .object({ link: count, application: count })
  .meta({ id: 'Acks', description: 'How many LL-ACKs and AL-ACKs a simulated PSAP sent for an MSD.' });

export const totalsSchema = z
  .object({
    OK: count,
    NO: count,
    NA: count.describe('Closed as NA, or ruled out by the IFS forms.'),
    OT: count,
    open: count.describe('Unfinished or not run; in none of the percentages.'),
    success: percent.describe('OK / (OK + NO), in %.'),
    naShare: percent.describe('NA / (OK + NO + NA + OT), in %.'),
    otShare: percent.describe('OT / (OK + NO + NA + OT), in %.'),
    lineOnly: count
      .optional()
      .describe('Those of OK with a line-only step. Absent: none. The anonymous report gives a lower bound.'),
    skippedChecks: count
      .optional()
      .describe(
        'Those of OK with a skipped main check. Absent: none. The anonymous report gives a lower bound.',
      ),
    faultElsewhere: count
      .optional()
      .describe("In a device's report, those of NO that were agreed not to be its fault. Absent: none."),
    closedAsNA: count.optional().describe('Those of NA that a run closed. Absent where basis.catalogs is.'),
    doesNotApply: count.optional().describe('Those of NA that the IFS forms rule out. Absent likewise.'),
  })
  .meta({ id: 'Totals' });

export const testNameSchema = z.object({ id: z.string(), title: z.string(), group: z.string(), textOrigin });

export const deviceNameSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    role: z.enum(['IVS', 'PSAP']),
    company: z.string().nullable().describe("Null for the event's own simulator."),
    simulated: z.boolean(),
  })
  .meta({ id: 'DeviceName' });

export const deviceSchema = deviceNameSchema
  .extend({
    revisions: z.array(
      z.object({
        number: count,
        hardware: z.string(),
        software: z.string(),
        ifs: z.array(
          z.object({
            id: z.string(),
            title: z.string(),
            status: z.string(),
            answer: z.enum(['Y', 'N', 'N/A']).nullable(),
            deviation: z.boolean().describe('A mandatory item answered N.'),
            textOrigin,
          }),
        ),
      }),
    ),
  })
  .meta({ id: 'Device' });

/** What every kind of report begins with. */
export const headSchema = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.literal(FORMAT_VERSION),
  title: z.string(),
  status: z.enum(['draft', 'final']).describe('Only a final report is signed.'),
  unapprovedSessions: count.describe('Above 0, the report can only be a draft.'),
  revision: z.int().min(1),
  replaces: hash.nullable().describe('The hash of the revision before this one.'),
  issuedAt: instant,
  event: z
    .object({
      name: z.string(),
      venue: z.string().nullable(),
      startsOn: z.iso.date(),
      endsOn: z.iso.date(),
      timeZone: z.string(),
      timers: z.record(z.string(), z.number()).describe('In seconds. Those of the newest result.'),
    })
    .meta({ id: 'Event' }),
  basis: z
    .object({
      standard: z.string(),
      catalogVersion: z.string(),
      catalogs: z
        .array(z.object({ version: z.string(), hash, standard: z.string(), builtIn: z.boolean() }))
        .optional()
        .describe('The newest first. Absent, as are groups and kpis, where all is under ts103428-1.2.1.'),
      groups: z.array(z.object({ id: z.string(), title: z.string() })).optional(),
      kpis: z
        .array(z.object({ kpi: z.literal([1, 2, 3, 4, 5]), bearer, title: z.string(), textOrigin }))
        .optional(),
      rules: z
        .array(rulesSchema)
        .optional()
        .describe('Oldest first. Absent where an earlier release recorded every result.'),
      codingProfiles: z.array(z.string()).describe('Of the simulators that took part.'),
      acks: z.array(acksSchema).optional().describe('Each setting that a run recorded.'),
      statements: z.array(z.string()),
      readings: z.array(
        z.object({
          id: z.string(),
          place: z.string(),
          text: z.string(),
          textOrigin,
          onlyIn: z
            .array(z.string())
            .optional()
            .describe('The catalogues that it is cited from. Absent: all.'),
        }),
      ),
    })
    .meta({ id: 'Basis' }),
});

export type Origin = z.infer<typeof originSchema>;
export type FaultOwner = z.infer<typeof faultOwnerSchema>;
export type Attribution = { faultOf?: FaultOwner; faultClaimed?: FaultOwner };
export type Rules = z.infer<typeof rulesSchema>;
export type TextOrigin = z.infer<typeof textOriginSchema>;
export type Outcome = z.infer<typeof outcomeSchema>;
export type Totals = z.infer<typeof totalsSchema>;
export type TestName = z.infer<typeof testNameSchema>;
export type DeviceName = z.infer<typeof deviceNameSchema>;
export type Device = z.infer<typeof deviceSchema>;
export type Head = z.infer<typeof headSchema>;
