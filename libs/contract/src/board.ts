import { z } from 'zod';
import { lineOnlyPasses, reviewState, skippedChecks, verdictCounts } from './bookings';
import { flag, id, page, paging } from './fields';
import { kpiResult, namedDevice } from './kpis';
import { defineRoutes } from './route';

const progress = z.object({
  sessions: z.object({ planned: z.number(), started: z.number(), settled: z.number() }),
  /** Tests that apply or have been started, once for each sheet; `done` have a verdict. */
  tests: z.object({ planned: z.number(), done: z.number() }),
});

/** The shape of `Totals` in #totals. */
const sheetTotals = verdictCounts.omit({ running: true }).extend({
  NA: z.number().describe('closedAsNA and doesNotApply together'),
  closedAsNA: z.number(),
  doesNotApply: z.number().describe('Ruled out by the IFS forms'),
  open: z.number().describe('Running or not run'),
  lineOnly: lineOnlyPasses,
  skippedChecks,
  success: z.number().nullable(),
  naShare: z.number().nullable(),
  otShare: z.number().nullable(),
});

const runTotals = z.object({
  /** Of the runs, so its NA are those closed as NA. */
  verdicts: verdictCounts,
  /** Null in the anonymous totals. */
  lineOnly: lineOnlyPasses.nullable(),
  /** Likewise. */
  skippedChecks: skippedChecks.nullable(),
  /** OK / (OK + NO), in %. */
  success: z.number().nullable(),
});

const totals = runTotals.extend({
  totals: sheetTotals
    .nullable()
    .describe('Every test on the sheets, counted as in a report. Null in the anonymous totals'),
});

const kpiSpread = z.object({
  kpi: kpiResult.shape.kpi,
  /** Null without calls, or where it is withheld. */
  pooled: kpiResult.nullable(),
  /** Of the pairs' values. Null with fewer than eight pairs, or where it is withheld. */
  quartiles: z
    .object({ pairs: z.number(), lower: z.number(), median: z.number(), upper: z.number() })
    .nullable(),
});

const results = totals.extend({
  /** Those that have a run, the most NO first. */
  tests: z.array(totals.extend({ testId: z.string(), title: z.string() })),
  kpis: z.array(kpiSpread).describe('Of the in-band calls'),
  imsKpis: z.array(kpiSpread).optional().describe('Of the NG-eCalls. Absent in an event without them'),
});
export type BoardResults = z.infer<typeof results>;

/** Results between vendors' devices, and those in which a simulator took part. */
const apart = { real: results, simulated: results };

const inMatrix = z.object({
  verdicts: verdictCounts,
  lineOnly: lineOnlyPasses,
  skippedChecks,
  failed: z.array(z.string()),
  calls: z.number(),
});

export const board = z.object({
  /** The matrix's rows on this page, of `ivsTotal`. */
  ivs: z.array(namedDevice),
  ivsTotal: z.number(),
  psaps: z.array(namedDevice),
  /** One for each pair in those rows that has a session. An annulled session is listed with no results. */
  cells: z.array(
    runTotals.extend({
      ivsId: id,
      psapId: id,
      sessions: z.array(
        inMatrix.extend({
          id,
          review: reviewState,
          origin: z.enum(['real', 'simulated', 'both']).describe('Whether a simulator took part'),
          apart: z
            .object({ real: inMatrix, simulated: inMatrix })
            .optional()
            .describe('Where the origin is both'),
        }),
      ),
    }),
  ),
  progress,
  ...apart,
});
export type BoardView = z.infer<typeof board>;

export const anonymousTotals = z.object({
  participation: z.object({ companies: z.number(), ivs: z.number(), psaps: z.number() }),
  /** Its `tests` are those of the sessions in the figures. */
  progress,
  coverage: z.object({
    sessions: z.number().describe('The sessions in the figures. A test or a KPI may cover fewer'),
    waiting: z.number().describe('Settled, and waiting for others to hide among'),
    changed: z.number().describe('Reopened or annulled after they were published'),
  }),
  ...apart,
  /** What is left out and why, to show with the figures. */
  statement: z.string(),
});
export type AnonymousTotals = z.infer<typeof anonymousTotals>;

export const boardRoutes = defineRoutes({
  getBoard: {
    method: 'GET',
    path: '/api/events/:eventId/board',
    summary: 'The IVS-by-PSAP matrix, progress, failing tests and KPI spread of the sessions that I may see',
    query: paging.extend({
      limit: paging.shape.limit.unwrap().optional().describe("Of the matrix's rows. Without it, all come"),
    }),
    response: board,
  },
  listFailures: {
    method: 'GET',
    path: '/api/events/:eventId/failures',
    summary: 'The sessions that I may see in which a test ended NO, once for each sheet',
    query: paging.extend({ testId: z.string().max(200), simulated: flag.optional() }),
    response: page(
      z.object({ sessionId: id, technology: z.string(), review: reviewState, devices: z.array(namedDevice) }),
    ),
  },
  getAnonymousTotals: {
    method: 'GET',
    path: '/api/events/:eventId/totals',
    summary: "The event's progress, and totals of settled results that single out no vendor",
    response: anonymousTotals,
  },
});
