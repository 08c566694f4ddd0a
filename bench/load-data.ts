import { randomUUID } from 'node:crypto';
import { currentCatalog, fullIfs } from '#catalog';
import { catalogHash } from '#forms';
import { passRemaining, replay } from '#test-run';
import { hashOf, newSecret } from '../apps/api/src/access/auth/secrets';
import type { Database } from '../apps/api/src/platform/database/database';

export interface Tester {
  token: string;
  deviceId: string;
}

export interface Bench {
  sessionId: string;
  ivs: Tester;
  psap: Tester;
}

/** Of a usual event. A quarter of the companies bring a PSAP. */
const USUAL = { companies: 40, sessions: 350, runs: 4000, calls: 10_000 };
const KINDS = ['ecall', 'ecall', 'ecall', 'callback', 'resend'];
const BATCH = 2000;
/** As much of a report as the ledger and the list of reports read. */
const NO_FIGURES = new TextEncoder().encode(
  JSON.stringify({ report: { kind: 'event', event: {}, results: [], kpiSpread: [] } }),
);

/** Several times faster than Prisma's createMany. */
async function insert(db: Database, table: string, rows: object[]): Promise<void> {
  const columns = Object.keys(rows[0])
    .map((name) => `"${name}"`)
    .join();
  const sql = `INSERT INTO "${table}" (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::"${table}", $1)`;
  await db.pool.query(sql, [JSON.stringify(rows)]);
}

/** Both companies have approved these sessions, and each has a report. So has the event. */
async function settle(db: Database, eventId: string, sessionIds: string[]): Promise<void> {
  const { id: keyId } = await db.signingKey.create({ data: { certificates: '' } });
  const testIds = JSON.stringify(currentCatalog.tests.map(({ id }) => id));
  await db.$executeRaw`
    UPDATE "Session" s SET review = 'approved', frozen = jsonb_build_object(
      'catalogs', (SELECT "catalogUses" FROM "Event" WHERE id = s."eventId"),
      'technologies', '["GSM", "UMTS"]'::jsonb, 'testIds', ${testIds}::jsonb,
      'revisionIds', (SELECT "revisionIds" FROM "Run" WHERE "sessionId" = s.id LIMIT 1))
    WHERE id = ANY(${sessionIds}::uuid[])`;
  await db.$executeRaw`
    INSERT INTO "Approval" ("sessionId", "companyId", decision, author, at)
    SELECT "sessionId", "companyId", 'approved', 'Tester', now() - random() * interval '4 days'
    FROM "SessionDevice" JOIN "Device" ON id = "deviceId" WHERE "sessionId" = ANY(${sessionIds}::uuid[])`;
  const subjects = [...sessionIds.map((id) => ['session', id, [id]]), ['event', eventId, sessionIds]];
  await db.report.createMany({
    data: (subjects as [string, string, string[]][]).map(([kind, subjectId, covered]) => ({
      ...{
        eventId,
        kind,
        subjectId,
        keyId,
        revision: 1,
        title: 'Report',
        author: 'Tester',
        issuedAt: new Date(),
      },
      ...{ hash: subjectId, contentHash: subjectId, jsonSha256: subjectId, pdfSha256: subjectId },
      ...{ json: NO_FIGURES, pdf: new Uint8Array() },
      sessionIds: covered,
      sessionVersions: covered.map(() => 0),
    })),
  });
}

/**
 * Writes an event's last day straight into the database, `scale` times a usual event. All but the first `open`
 * sessions are settled.
 */
export async function fillEvent(
  db: Database,
  eventId: string,
  scale: number,
  open: number,
): Promise<Bench[]> {
  const slots = await db.slot.findMany({ where: { eventId }, orderBy: { startsAt: 'asc' } });
  const vendors: (Tester & { role: 'IVS' | 'PSAP'; revisionId: string; companyId: string })[] = [];
  for (let n = 0; n < USUAL.companies * scale; n++) {
    const role = n % 4 === 0 ? 'PSAP' : 'IVS';
    const token = newSecret();
    const { id: companyId } = await db.company.create({ data: { eventId, name: `Example Vendor ${n}` } });
    await db.user.create({
      data: {
        email: `tester@vendor-${n}.example`,
        name: `Tester ${n}`,
        passwordHash: '',
        memberships: { create: { eventId, companyId, role: 'tester' } },
        credentials: { create: { kind: 'token', secretHash: hashOf(token) } },
      },
    });
    const revisions = {
      create: { number: 1, hardware: 'A', software: '1', ifs: fullIfs(currentCatalog, role) },
    };
    const device = await db.device.create({
      data: {
        eventId,
        companyId,
        role,
        name: `${role} ${n}`,
        simulated: true,
        parallel: 3,
        technologies: ['GSM', 'UMTS'],
        revisions,
      },
      include: { revisions: true },
    });
    vendors.push({ token, role, companyId, deviceId: device.id, revisionId: device.revisions[0].id });
  }

  const [ivss, psaps] = ['IVS', 'PSAP'].map((wanted) => vendors.filter(({ role }) => role === wanted));
  const sessions = Array.from({ length: USUAL.sessions * scale }, (_, n) => {
    const round = Math.floor(n / ivss.length);
    return {
      sessionId: randomUUID(),
      slotId: slots[round].id,
      ivs: ivss[n % ivss.length],
      psap: psaps[(n + round) % psaps.length],
    };
  });
  await db.session.createMany({
    data: sessions.map(({ sessionId, slotId }) => ({
      id: sessionId,
      eventId,
      slotId,
      kind: 'scheduled',
      status: 'confirmed',
      started: true,
    })),
  });
  await db.sessionDevice.createMany({
    data: sessions.flatMap(({ sessionId, ivs, psap }) =>
      [ivs, psap].map(({ deviceId }) => ({ sessionId, deviceId })),
    ),
  });

  const logs = currentCatalog.tests.slice(0, 18).map((test) => passRemaining(test, replay(test, [])));
  for (let first = 0; first < USUAL.runs * scale; first += BATCH) {
    const runs = Array.from({ length: BATCH }, (_, offset) => {
      const n = first + offset;
      return { id: randomUUID(), ...sessions[n % sessions.length], test: Math.floor(n / sessions.length) };
    });
    await insert(
      db,
      'Run',
      runs.map(({ id, sessionId, test, ivs, psap }) => ({
        ...{
          id,
          sessionId,
          technology: 'GSM',
          testId: currentCatalog.tests[test].id,
          attempt: 1,
          catalogHash: catalogHash(currentCatalog),
          verdict: 'OK',
        },
        length: logs[test].length,
        revisionIds: [ivs.revisionId, psap.revisionId],
      })),
    );
    await insert(
      db,
      'RunEntry',
      runs.flatMap(({ id, test }) =>
        logs[test].map((entry, position) => ({
          runId: id,
          position,
          entry: { ...entry },
          source: 'person',
          key: id,
          author: 'Tester',
        })),
      ),
    );
  }
  await db.$executeRaw`INSERT INTO "AuditEntry" ("eventId", "sessionId", author, action, detail)
    SELECT ${eventId}::uuid, "sessionId", author, 'run.recorded', '{}' FROM "RunEntry" JOIN "Run" ON id = "runId"`;

  for (let first = 0; first < USUAL.calls * scale; first += BATCH) {
    await insert(
      db,
      'CallRecord',
      Array.from({ length: BATCH }, (_, offset) => {
        const n = first + offset;
        const { sessionId, ivs } = sessions[n % sessions.length];
        const outcome = {
          kind: KINDS[Math.floor(n / sessions.length) % KINDS.length],
          established: true,
          voice: true,
          msd: n % 97 ? 'ok' : 'none',
          blockedSeconds: 5 + (n % 31) / 10,
        } as const;
        return {
          ...outcome,
          sessionId,
          ivsId: ivs.deviceId,
          technology: 'GSM',
          source: 'tester',
          simulated: false,
          key: `call-${n}`,
          author: 'Tester',
        };
      }),
    );
  }
  await settle(
    db,
    eventId,
    sessions.slice(open).map(({ sessionId }) => sessionId),
  );
  // As autovacuum would have over the week.
  await db.$executeRaw`VACUUM ANALYZE`;
  return sessions;
}
