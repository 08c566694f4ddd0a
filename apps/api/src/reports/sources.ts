import { catalogFor } from '#catalog';
import type { Ruling } from '#contract';
import {
  type DeviceInput,
  type EventInput,
  MAX_LISTED_CALLS,
  type ReportKind,
  type RunInput,
  type SessionInput,
} from '#report';
import type { RunEntry } from '#test-run';
import type { Tx } from '../database/database';
import { ifsOf } from '../devices/device-view';
import { settingsOf } from '../events/settings';
import type { Prisma } from '../generated/client';
import { basisOf, gateSheets, SHEET_SOURCES } from '../sessions/sheets';
import { type CallTally, tallyCalls } from './calls';
import type { Subject } from './subject';

export type PackedSession = Omit<SessionInput, 'calls'> & { calls: CallTally[] };

/** All that a worker needs to build a report. */
export interface Sources {
  kind: ReportKind;
  event: EventInput;
  device: DeviceInput | null;
  /** Each a PackedSession as JSON: text crosses to a thread far faster than a million small objects. */
  sessions: string[];
}

/** Few enough that turning their rows into objects does not stall the event loop. */
const SESSIONS_AT_ONCE = 10;

const inOrder = { orderBy: { id: 'asc' } } as const;

const INCLUDE = {
  ...SHEET_SOURCES,
  runs: { ...SHEET_SOURCES.runs, include: { entries: { orderBy: { position: 'asc' } } } },
  slot: true,
  approvals: { orderBy: { at: 'asc' } },
  comments: inOrder,
  msds: inOrder,
  callImports: { ...inOrder, where: { withdrawnAt: null } },
  attachments: { ...inOrder, omit: { content: true } },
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
  const event = await tx.event.findUniqueOrThrow({ where: { id: eventId } });
  const { name, venue, startsOn, endsOn, timeZone, timers, kpiThresholds } = settingsOf(event);
  const catalog = catalogFor(event.catalogVersion);
  const device =
    kind === 'device'
      ? await tx.device.findUniqueOrThrow({
          where: { id: subjectId },
          include: SHEET_SOURCES.devices.include.device.include,
        })
      : null;
  const sessions: string[] = [];
  for (let from = 0; from < sessionIds.length; from += SESSIONS_AT_ONCE) {
    const where = { id: { in: sessionIds.slice(from, from + SESSIONS_AT_ONCE) } };
    for (const row of await tx.session.findMany({ where, include: INCLUDE, ...inOrder })) {
      const calls = await tallyCalls(tx, row.id, kind === 'session' ? MAX_LISTED_CALLS : 0);
      sessions.push(JSON.stringify({ ...sessionInput(row), calls } satisfies PackedSession));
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
      catalog,
      timers,
      thresholds: kpiThresholds,
    },
    device: device && deviceInput(device),
    sessions,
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

function sessionInput(session: SessionRow): Omit<SessionInput, 'calls'> {
  const devices = session.devices.map(({ device }) => device).sort((a, b) => a.id.localeCompare(b.id));
  const basis = basisOf(session);
  const ran = new Set(session.runs.flatMap((run) => run.revisionIds));
  const bearsOnSession = ({ id }: { id: string }): boolean => ran.has(id) || basis.revisionIds.includes(id);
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
    sheets: gateSheets(session, basis).map(({ technology, tests }) => ({
      technology,
      tests: tests.map(({ testId, missing }) => ({
        testId,
        missing,
        runs: session.runs
          .filter((run) => run.technology === technology && run.testId === testId)
          .map((run) => runInput(run, devices)),
      })),
    })),
    msds: session.msds,
    comments: session.comments.map((comment) => ({ ...comment, ...statement(comment) })),
    evidence: [...session.attachments, ...session.callImports],
    approvals: stances.filter(({ decision }) => decision === 'approved'),
    disputes: stances.filter(({ decision }) => decision === 'disputed'),
    ruling: ruling && { ...ruling, ...statement(ruling) },
  };
}

function runInput(run: SessionRow['runs'][number], devices: readonly DeviceRow[]): RunInput {
  const simulation = run.simulation as
    (Partial<NonNullable<RunInput['simulator']>> & { profile: string }) | null;
  return {
    devices: devices.flatMap(({ id, revisions }) =>
      revisions
        .filter((revision) => run.revisionIds.includes(revision.id))
        .map(({ number }) => ({ deviceId: id, revision: number })),
    ),
    simulator: simulation && { channel: null, faults: [], ...simulation },
    log: run.entries.map((row) => ({
      ...statement(row),
      entry: row.entry as unknown as RunEntry,
      source: row.source,
      comment: row.comment,
    })),
  };
}
