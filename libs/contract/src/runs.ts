import { z } from 'zod';
import { authored, catalogHash, id, idempotencyKey, technologyId, verdict } from './fields';
import { defineRoutes } from './route';

/** The query of every route that changes a session's results, calls or notes. */
export const consent = z.object({
  mayWithdraw: z
    .union([z.literal('none'), z.iso.datetime().max(64)])
    .optional()
    .describe(
      'The change may withdraw no approval or ruling, or only those given up to this time. ' +
        'Otherwise it gets a 409 `would-withdraw`, whose `current` is the time that allows it. Default: any',
    ),
});
export type Consent = z.infer<typeof consent>;

export const fault = z.enum(['IVS', 'PSAP', 'network', 'testbed', 'unclear']);
export type Fault = z.infer<typeof fault>;

const stepResult = z.enum(['done', 'pass', 'fail', 'skipped']);
const evidence = z.object({
  expected: z.string(),
  seen: z.string(),
  at: z.number().optional(),
  lineOnly: z.boolean().optional().describe('Judged by what the line carried, with nobody at the device'),
  finding: z
    .string()
    .optional()
    .describe("A limit of ours that was broken, although the step's own words are met"),
});
const stepEntry = z.object({
  type: z.literal('step'),
  step: z.number().int(),
  result: stepResult,
  /** On the step that closes a loop: go round again. */
  repeat: z.boolean().optional(),
});
const closeEntry = z.object({
  type: z.literal('close'),
  verdict: z.enum(['NA', 'OT']),
  reason: z.string().trim().max(5000),
});
const undoEntry = z.object({ type: z.literal('undo') });

export const runAction = z.discriminatedUnion('type', [
  stepEntry,
  closeEntry,
  undoEntry.describe('Withdraws the latest action still standing'),
  z.object({ type: z.literal('pass-all') }).describe('Passes every step that is left'),
]);
export type RunAction = z.infer<typeof runAction>;

export const logRow = z.object({
  ...authored,
  position: z.number(),
  entry: z.discriminatedUnion('type', [
    stepEntry.extend({ evidence: evidence.optional() }),
    closeEntry,
    undoEntry,
  ]),
  source: z.enum(['person', 'simulator']),
  comment: z.string().nullable(),
  key: z.string(),
});
export type LogRow = z.infer<typeof logRow>;

/** What the audit trail adds to the detail of `run.recorded`. An undo comes with the row that it took back. */
export type AuditedRow = Pick<LogRow, 'entry' | 'comment' | 'author'> & { undid?: AuditedRow };

export const runSummary = z.object({
  id,
  sessionId: id,
  technology: technologyId,
  testId: z.string(),
  attempt: z.number(),
  verdict: verdict.nullable(),
  /** Rows in the log, and so the position of the next one. */
  length: z.number(),
  revisionIds: z.array(id),
  lineOnly: z
    .array(z.number())
    .describe('The steps judged by what the line carried, with nobody at the device'),
  skippedChecks: z.array(z.number()).describe("The checks that are the test's objective, and were skipped"),
  catalogHash: catalogHash.describe('The catalogue whose steps the log follows'),
  undone: z.boolean().optional().describe('Every entry of the log has been undone'),
  fault: fault.nullable().optional().describe('Whose fault the NO was, once every company says the same'),
});
export type RunSummary = z.infer<typeof runSummary>;

export const run = runSummary.extend({
  currentStep: z.number().nullable(),
  iteration: z.number(),
  allowed: z.array(stepResult),
  steps: z.array(z.object({ number: z.number(), type: z.string(), result: stepResult.nullable() })),
  failedStep: z.number().nullable(),
  findings: z.array(
    z.object({
      step: z.number(),
      iteration: z.number(),
      evidence: evidence.optional(),
      limit: z
        .string()
        .optional()
        .describe('The limit of ours that the step broke. Absent for a failed check'),
    }),
  ),
  reason: z.string().nullable(),
  log: z.array(logRow),
  /** The channel, faults, seed, timers and coding profile, where a simulator took part. */
  simulation: z.unknown(),
});
export type RunView = z.infer<typeof run>;

export const runRoutes = defineRoutes({
  listRuns: {
    method: 'GET',
    path: '/api/sessions/:sessionId/sheets/:technology/tests/:testId/runs',
    summary: "A test's attempts with their logs, oldest first. The last one counts",
    response: z.array(run),
  },
  recordResult: {
    method: 'POST',
    path: '/api/sessions/:sessionId/sheets/:technology/tests/:testId/entries',
    summary:
      'Record a step result. If someone else gave the same first, theirs stands for both. ' +
      'If they gave another, a 409 carries the run as `current`',
    query: consent,
    body: z.object({
      key: idempotencyKey,
      attempt: z.number().int().min(1).max(1e9).default(1),
      position: z.number().int().min(0).describe("The log's length as I last saw it"),
      action: runAction,
      catalogHash: catalogHash
        .optional()
        .describe('The catalogue that I read the steps in. Refused if this test is no longer the same'),
      comment: z.string().trim().max(5000).optional().describe('Needed where the result leads to NO'),
    }),
    response: run,
  },
  rerun: {
    method: 'POST',
    path: '/api/sessions/:sessionId/sheets/:technology/tests/:testId/runs',
    summary: 'Start another attempt of a finished test. Earlier attempts stay on record',
    query: consent,
    body: z.object({
      attempt: z.number().int().min(2).max(1e9).describe('Its number, so that a retry starts it once'),
    }),
    response: run,
  },
  previewRerun: {
    method: 'GET',
    path: '/api/sessions/:sessionId/sheets/:technology/tests/:testId/rerun-preview',
    summary: 'What another attempt at a test would set aside',
    response: z.object({
      calls: z
        .object({ tester: z.number(), import: z.number(), simulator: z.number() })
        .describe("This attempt's calls by their source. They stop counting"),
      callsOfNoTest: z.number().describe('The calls of the sheet that name no test. They go on counting'),
      reopens: z
        .array(z.object({ testId: z.string(), verdict: verdict.nullable() }))
        .describe('The other tests whose grade rested on those calls, and is undone'),
    }),
  },
  listOverturnedFailures: {
    method: 'GET',
    path: '/api/sessions/:sessionId/overturned-failures',
    summary: 'The failed steps that were undone, and the NO verdicts that another attempt has replaced',
    response: z.array(
      z.object({
        technology: technologyId,
        testId: z.string(),
        attempt: z.number(),
        failure: logRow,
        undo: logRow.nullable().describe('Null where the test was run again'),
      }),
    ),
  },
  claimFault: {
    method: 'PUT',
    path: '/api/sessions/:sessionId/sheets/:technology/tests/:testId/fault',
    summary: "Say for my company whose fault a test's NO was. It is agreed once every company says the same",
    query: consent,
    body: z.object({
      attempt: z.number().int().min(1).max(1e9).default(1),
      length: z.number().int().min(0).describe("The log's length as I last saw it"),
      fault: fault.nullable().describe('Null takes back what my company said'),
    }),
    response: runSummary,
  },
});
