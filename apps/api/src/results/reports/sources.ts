import type { CatalogDocument } from '#catalog';
import type { Ruling } from '#contract';
import { type DeviceInput, type EventInput, MAX_LISTED_CALLS, type ReportKind, type RunInput } from '#report';
import type { Tx } from '../../platform/database/database';
import { catalogByHash, loadEvent } from '../../setup/catalogs/stored-catalogs';
import { ifsOf } from '../../setup/devices/device-view';
import { settingsOf } from '../../setup/events/settings';
import type { Prisma } from '../../generated/client';
import {
  sheetInputsOf,
  gateSheets,
  type SessionWithSheets,
  SHEET_SOURCES,
  withSheets,
} from '../../testing/sessions/sheets';
import { callTimes } from '../../testing/calls/call-times.queries';
import { rulesPeriods } from '../../testing/calls/rules-in-force';
import { groupedCalls, listedCalls } from './calls';
import { runLogs } from './logs.queries';
import type { PackedSession, StoredRun, StoredSession } from './packed-session';
import type { Subject } from './subject';

/** All that a worker needs to build a report. */
export interface Sources {
  kind: ReportKind;
  event: EventInput;
  device: DeviceInput | null;
  sessions: PackedSession[];
  /** Those that the sessions' sheets and runs name, by hash. */
  catalogs: Map<string, CatalogDocument>;
}

/** Few enough that turning their rows into objects does not stall the event loop. */
const SESSIONS_AT_ONCE = 10;

const inOrder = { orderBy: { id: 'asc' } } as const;

const INCLUDE = {
  ...SHEET_SOURCES,
  slot: true,
  approvals: { orderBy: { at: 'asc' } },
  comments: inOrder,
  msds: inOrder,
  callImports: { ...inOrder, where: { withdrawnAt: null } },
  attachments: { ...inOrder, omit: { content: true } },
} as const satisfies Prisma.SessionInclude;

/** Only a session's own report shows these. */
const WITHOUT_NOTES = {
  ...INCLUDE,
  comments: { take: 0 },
  msds: { take: 0 },
  attachments: { ...INCLUDE.attachments, take: 0 },
} as const satisfies Prisma.SessionInclude;

type SessionRow = Prisma.SessionGetPayload<{ include: typeof INCLUDE }>;
type DeviceRow = SessionRow['devices'][number]['device'];

/** Call it in a repeatable-read transaction, so that approvals and results are of one moment. */
export async function loadSources(
  tx: Tx,
  eventId: string,
  { kind, subjectId }: Subject,
  sessionIds: readonly string[],
): Promise<Sources> {
  const event = await loadEvent(tx, eventId);
  const { name, venue, startsOn, endsOn, timeZone, timers, kpiThresholds } = settingsOf(event);
  const device =
    kind === 'device'
      ? await tx.device.findUniqueOrThrow({
          where: { id: subjectId },
          include: SHEET_SOURCES.devices.include.device.include,
        })
      : null;
  const periods = await rulesPeriods(tx, event);
  const changes = periods.flatMap(({ until }) => until ?? []);
  const sessions: PackedSession[] = [];
  const catalogs: Sources['catalogs'] = new Map();
  const whole = kind === 'session';
  for (let from = 0; from < sessionIds.length; from += SESSIONS_AT_ONCE) {
    const ids = sessionIds.slice(from, from + SESSIONS_AT_ONCE);
    const logs = await runLogs(tx, ids, whole);
    const grouped = whole ? null : await groupedCalls(tx, ids);
    const times = await callTimes(tx, ids, changes);
    const include = whole ? INCLUDE : WITHOUT_NOTES;
    for (const row of await tx.session.findMany({ where: { id: { in: ids } }, include, ...inOrder })) {
      const calls = grouped?.get(row.id) ?? (await listedCalls(tx, row.id, MAX_LISTED_CALLS));
      const session = { ...sessionInput(await withSheets(tx, row)), callTimes: times.get(row.id) };
      for (const { catalogHash } of [...session.sheets, ...row.runs])
        if (!catalogs.has(catalogHash)) catalogs.set(catalogHash, await catalogByHash(tx, catalogHash));
      sessions.push({ text: JSON.stringify(session), logs, calls });
    }
  }
  return {
    kind,
    event: {
      name,
      venue: venue || null,
      startsOn,
      endsOn,
      timeZone,
      catalog: event.catalogs.combined,
      catalogs: event.catalogs.uses.map(({ catalog }) => catalog),
      timers,
      thresholds: kpiThresholds,
      periods,
    },
    device: device && deviceInput(device),
    sessions,
    catalogs,
  };
}

function deviceInput({ id, name, role, company, simulated, revisions }: DeviceRow): DeviceInput {
  return {
    ...{ id, name, role, company, simulated },
    revisions: revisions.toReversed().map((revision) => ({ ...revision, ifs: ifsOf(revision) ?? {} })),
  };
}

const statement = ({ author, at }: { author: string; at: Date | string }): { by: string; at: string } => ({
  by: author,
  at: new Date(at).toISOString(),
});

const standing = <Row extends { withdrawnAt: Date | null }>(rows: Row[]): Row[] =>
  rows.filter(({ withdrawnAt }) => !withdrawnAt);

const withdrawn = (rows: { withdrawnAt: Date | null }[]): number => rows.length - standing(rows).length;

function sessionInput(session: SessionWithSheets<SessionRow>): StoredSession {
  const devices = session.devices.map(({ device }) => device).sort((a, b) => a.id.localeCompare(b.id));
  const inputs = sheetInputsOf(session);
  const ran = new Set(session.runs.flatMap((run) => run.revisionIds));
  const bearsOnSession = ({ id }: { id: string }): boolean => ran.has(id) || inputs.revisionIds.includes(id);
  const ruling = session.ruling as Ruling | null;
  const stances = session.approvals.map((row) => ({ ...row, ...statement(row), reason: row.comment ?? '' }));
  return {
    id: session.id,
    startsAt: session.slot?.startsAt.toISOString() ?? null,
    testBed: session.testBed,
    practice: session.kind === 'practice',
    devices: devices.map((device) =>
      deviceInput({ ...device, revisions: device.revisions.filter(bearsOnSession) }),
    ),
    sheets: gateSheets(session, inputs).map(({ technology, catalogHash, tests }) => ({
      technology,
      catalogHash,
      tests: tests.map(({ testId, missing }) => ({
        testId,
        missing,
        runs: session.runs
          .filter((run) => run.technology === technology && run.testId === testId)
          .map((run) => runInput(run, devices)),
      })),
    })),
    timers: inputs.timers,
    msds: standing(session.msds),
    comments: standing(session.comments).map((comment) => ({ ...comment, ...statement(comment) })),
    evidence: [...standing(session.attachments), ...session.callImports],
    withdrawn: {
      comments: withdrawn(session.comments),
      files: withdrawn(session.attachments),
      msds: withdrawn(session.msds),
    },
    approvals: stances.filter(({ decision }) => decision === 'approved'),
    disputes: stances.filter(({ decision }) => decision === 'disputed'),
    ruling: ruling && { ...ruling, ...statement(ruling) },
  };
}

function runInput(run: SessionRow['runs'][number], devices: readonly DeviceRow[]): StoredRun {
  const simulation = run.simulation as
    (Partial<NonNullable<RunInput['simulator']>> & { profile: string }) | null;
  return {
    devices: devices.flatMap(({ id, revisions }) =>
      revisions
        .filter((revision) => run.revisionIds.includes(revision.id))
        .map(({ number }) => ({ deviceId: id, revision: number })),
    ),
    simulator: simulation && { channel: null, faults: [], ...simulation },
    faultOf: run.fault === 'testbed' ? 'test bed' : run.fault,
    undone: run.undone,
    id: run.id,
    catalogHash: run.catalogHash,
  };
}
