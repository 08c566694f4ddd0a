import { z } from 'zod';
import { withdrawalRequest } from './evidence';
import {
  authored,
  flag,
  id,
  idempotencyKey,
  instant,
  instantInput,
  line,
  MIB,
  page,
  paging,
  paragraph,
  technologyId,
  testId,
} from './fields';
import { bearer, kpiPool, kpiResult, namedDevice, ownSeconds } from './kpis';
import { defineRoutes } from './route';
import { consent } from './runs';

const MAX_LOG_BYTES = 256 * MIB;

const outcome = z.object({
  kind: z.enum(['ecall', 'callback', 'resend']),
  established: z.boolean(),
  voice: z.boolean(),
  msd: z.enum(['ok', 'faulty', 'none']).nullable().default(null),
  blockedSeconds: z.number().nullable().default(null),
  msdSeconds: z.number().nullable().default(null),
});

const logged = {
  /** ISO 8601. A log's may lack the zone, the day or the clock. */
  time: z.string().nullable(),
  /** The line of the imported log. */
  line: z.number().nullable(),
  notes: z.record(z.string(), z.string()),
};

export const call = outcome.extend({
  id: z.number(),
  sessionId: id,
  technology: technologyId,
  testId: z.string().nullable(),
  runId: id.nullable(),
  ivsId: id.nullable(),
  source: z.enum(['tester', 'simulator', 'import']),
  /** A simulator was an end of the call. */
  simulated: z.boolean(),
  voiceUntried: z
    .boolean()
    .optional()
    .describe('Nobody was asked to speak and nobody did: not counted for KPI 1'),
  ownSeconds: ownSeconds.optional().describe('The part of the blocked time that the simulator caused'),
  /** The attachment that holds its trace. */
  traceId: id.nullable(),
  importId: id.nullable(),
  ...logged,
  ...authored,
  withdrawnAt: instant.nullable(),
  /** False once it is withdrawn, or its test has been started again. */
  counts: z.boolean(),
});
export type CallView = z.infer<typeof call>;

const callWithEnds = call.extend({
  devices: z.array(namedDevice).describe('Its IVS and PSAP. All IVSs of the session, if it names none'),
});

export const callImport = z.object({
  id,
  technology: technologyId,
  testId: z.string().nullable(),
  name: z.string(),
  sha256: z.string(),
  added: z.number(),
  /** Rows that the sheet had already. */
  known: z.number(),
  ...authored,
  withdrawnAt: instant.nullable(),
});
export type CallImportView = z.infer<typeof callImport>;

/** The `current` of a refusal with the code `ambiguous`: send the log again with one of the choices. */
export const callLogAmbiguity = z.object({
  option: z.enum(['dateOrder', 'sheet']),
  choices: z.array(z.string()),
});

const logOptions = z.object({
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  sheet: line().optional(),
  encoding: line(40).optional(),
});

const placing = {
  testId: testId.optional().describe('A performance test. The calls stop counting if it is started again'),
  ivsId: id.optional().describe('Where the session has several IVSs'),
};

const callFilter = paging.extend({
  bearer: bearer.optional(),
  technology: technologyId.optional(),
  testId: testId.optional(),
  simulated: flag.optional(),
  kpi: z.coerce
    .number<number>()
    .pipe(z.literal([1, 2, 3, 4, 5]))
    .optional()
    .describe('Only the calls that this KPI counts'),
  succeeded: flag.optional().describe('With a `kpi` from 1 to 4: only its successes, or its failures'),
  order: z.enum(['newest', 'oldest', 'slowest']).default('newest'),
});

const pooledSessions = {
  sessionId: id.optional(),
  ivsId: id.optional(),
  psapId: id.optional(),
  settled: flag.optional().describe('Only approved or upheld sessions'),
};

const kpiQuery = z.object({
  by: z.enum(['event', 'technology', 'psap', 'ivs', 'pair', 'session']).default('event'),
  bearer: bearer.optional(),
  technology: technologyId.optional(),
  testId: testId.optional(),
  ...pooledSessions,
});

export const callRoutes = defineRoutes({
  addCall: {
    method: 'POST',
    path: '/api/sessions/:sessionId/sheets/:technology/calls',
    summary: 'Record one call',
    query: consent,
    body: outcome.extend({
      key: idempotencyKey,
      ...placing,
      attempt: z.number().int().min(1).optional().describe("The test's attempt. Default: the latest"),
      time: instantInput.optional().describe('Default: now'),
      comment: paragraph.optional(),
    }),
    response: call,
  },
  withdrawCall: {
    method: 'POST',
    path: '/api/sessions/:sessionId/calls/:callId/withdrawal',
    summary: 'Stop a call from counting. It stays on record',
    query: consent,
    body: withdrawalRequest,
    response: call,
  },
  listSessionCalls: {
    method: 'GET',
    path: '/api/sessions/:sessionId/calls',
    summary: "A session's calls",
    query: callFilter.extend({
      importId: id.optional(),
      runId: id.optional(),
      all: flag.optional().describe('Also those that no longer count'),
    }),
    response: page(callWithEnds),
  },
  getSessionKpis: {
    method: 'GET',
    path: '/api/sessions/:sessionId/kpis',
    summary:
      'The KPIs of a session and of each sheet. Real and simulated, and in-band and NG-eCalls, are apart',
    response: z.object({ session: z.array(kpiPool), sheets: z.array(kpiPool) }),
  },
  listCalls: {
    method: 'GET',
    path: '/api/events/:eventId/calls',
    summary: "The calls behind a figure: send its pool's `filter`",
    query: callFilter.extend(pooledSessions),
    response: page(callWithEnds),
  },
  getKpis: {
    method: 'GET',
    path: '/api/events/:eventId/kpis',
    summary: 'KPI 1-5 from the pooled calls of the sessions that I may see, real and simulated calls apart',
    query: kpiQuery,
    response: z.array(kpiPool),
  },
  listKpis: {
    method: 'GET',
    path: '/api/events/:eventId/kpi-pools',
    summary: 'The same KPIs, a page at a time',
    query: kpiQuery.extend({ ...paging.shape, simulated: flag.optional() }),
    response: page(kpiPool),
  },
  getCallLogTemplate: {
    method: 'GET',
    path: '/api/call-log-template',
    summary: 'A call log to fill in',
    query: z.object({ format: z.enum(['csv', 'xlsx']).default('xlsx') }),
    response: 'file',
  },
  previewCallLog: {
    method: 'POST',
    path: '/api/sessions/:sessionId/sheets/:technology/call-log-preview',
    summary: 'Check a call log (CSV or xlsx) and show its KPIs, storing nothing',
    query: logOptions,
    upload: MAX_LOG_BYTES,
    response: z.object({
      count: z.number(),
      /** Rows that the sheet has already. */
      known: z.number(),
      first: z.array(outcome.extend(logged)),
      kpis: z.array(kpiResult),
      notices: z.array(z.string()),
    }),
  },
  importCallLog: {
    method: 'POST',
    path: '/api/sessions/:sessionId/sheets/:technology/call-imports',
    summary: 'Import a call log, whole or not at all. Rows that the sheet has already count once',
    query: logOptions.extend({ name: line(200).min(1).default('call log'), ...placing, ...consent.shape }),
    upload: MAX_LOG_BYTES,
    response: z.object({
      added: z.number(),
      known: z.number(),
      /** Null where nothing was new. */
      import: callImport.nullable(),
    }),
  },
  listCallImports: {
    method: 'GET',
    path: '/api/sessions/:sessionId/call-imports',
    summary: "A session's imported call logs, oldest first",
    query: paging,
    response: page(callImport),
  },
  withdrawCallImport: {
    method: 'POST',
    path: '/api/sessions/:sessionId/call-imports/:importId/withdrawal',
    summary: 'Stop the calls that an import added from counting. The log can then be imported again',
    query: consent,
    body: withdrawalRequest,
    response: callImport,
  },
});
