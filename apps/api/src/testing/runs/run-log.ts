import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { catalogFor, findTest, type TestDescription } from '#catalog';
import { runSummary, type RunView, type Technology } from '#contract';
import type { RunEntry } from '#test-run';
import type { Author } from '../../platform/http/actor';
import { json, jsonRows, type Tx } from '../../platform/database/database';
import { type EntrySource, Prisma } from '../../generated/client';
import { checkQuota } from '../../platform/http/quota';
import { conflict, notFound } from '../../platform/http/refusal';
import { Live } from '../../platform/live/live';
import type { Change, SessionInChange } from '../sessions/session-changes';
import { basisNow, gateSheets, SHEET_SOURCES } from '../sessions/sheets';
import { logRowView, runView, type RunWithLog, stateOf } from './run-view';

/** One test on one sheet. */
export interface RunAddress {
  sessionId: string;
  technology: Technology;
  testId: string;
}

export interface Writing {
  author: Author;
  source: EntrySource;
  key: string;
  entries: readonly RunEntry[];
  comment?: string;
}

export function testOf(session: Pick<SessionInChange, 'event'>, testId: string): TestDescription {
  return findTest(catalogFor(session.event.catalogVersion), testId);
}

/** Writes runs, for people and simulators alike. Call it inside `SessionChanges.apply`. */
@Injectable()
export class RunLog {
  constructor(private readonly live: Live) {}

  /** Oldest first. With `from`, only the latest and those from that number on. */
  async attempts(tx: Tx, { sessionId, technology, testId }: RunAddress, from = 1): Promise<RunWithLog[]> {
    // By hand, since every step result comes this way.
    const runs = await jsonRows<RunWithLog>(
      tx,
      Prisma.sql`
      SELECT *, ARRAY(SELECT e FROM "RunEntry" e WHERE "runId" = r.id ORDER BY position) AS entries FROM "Run" r
      WHERE "sessionId" = ${sessionId}::uuid AND technology = ${technology}::"Technology" AND "testId" = ${testId}
        AND (attempt >= ${from} OR latest) ORDER BY attempt`,
    );
    for (const run of runs) {
      run.createdAt = new Date(run.createdAt);
      for (const entry of run.entries) entry.at = new Date(entry.at);
    }
    return runs;
  }

  /** Starts the next attempt, with the devices as they are now. */
  async open(
    tx: Tx,
    { sessionId, technology, testId }: RunAddress,
    simulation?: object,
  ): Promise<RunWithLog> {
    const address = { sessionId, technology, testId };
    const revisionIds = await this.revisionsFor(tx, address);
    const { count } = await tx.run.updateMany({ where: address, data: { latest: false } });
    checkQuota('attempts at a test on one sheet', count);
    const run = await tx.run.create({
      data: { ...address, attempt: count + 1, revisionIds, simulation: simulation && json(simulation) },
    });
    return { ...run, entries: [] };
  }

  /** The attempt that a person's next entry goes into. It writes nothing: `append` stores what differs from `latest`. */
  async toContinue(tx: Tx, address: RunAddress, latest?: RunWithLog): Promise<RunWithLog> {
    const { sessionId, technology, testId } = address;
    if (!latest) {
      const revisionIds = await this.revisionsFor(tx, address);
      const blank = {
        verdict: null,
        lineOnly: [],
        length: 0,
        simulation: null,
        createdAt: new Date(),
        entries: [],
      };
      return {
        id: randomUUID(),
        sessionId,
        technology,
        testId,
        attempt: 1,
        latest: true,
        revisionIds,
        ...blank,
      };
    }
    if (latest.length > 0 || latest.simulation) return latest;
    if (await tx.callRecord.findFirst({ where: { sessionId, runId: latest.id }, select: { id: true } }))
      return latest;
    // An attempt that was opened and is still empty begins now: new firmware may have been entered for it since.
    const session = await tx.session.findUniqueOrThrow({ where: { id: sessionId }, include: SHEET_SOURCES });
    return { ...latest, revisionIds: basisNow(session).revisionIds };
  }

  /** Refuses a test that does not apply to the devices as they are now. */
  async revisionsFor(tx: Tx, { sessionId, technology, testId }: RunAddress): Promise<string[]> {
    const include = { ...SHEET_SOURCES, runs: { where: { technology, testId, latest: true } } };
    const session = await tx.session.findUniqueOrThrow({ where: { id: sessionId }, include });
    const basis = basisNow(session);
    const sheet = gateSheets(session, basis).find((of) => of.technology === technology);
    const test = sheet?.tests.find((of) => of.testId === testId);
    if (!test) throw notFound(sheet ? 'test on this sheet' : 'sheet');
    if (test.applicable) return basis.revisionIds;
    throw conflict(
      test.missing.length > 0
        ? `${testId} does not apply: it needs ${test.missing.join(' and ')}.`
        : `${testId} is no longer in scope.`,
    );
  }

  /** The change that adds the entries. Throws `ImpossibleEntry` if the test's machine refuses one of them. */
  append(test: TestDescription, run: RunWithLog, writing: Writing): Change<RunView> {
    const { author, source, key, comment } = writing;
    const by = {
      runId: run.id,
      source,
      key,
      userId: author.userId,
      author: author.name,
      companyId: author.companyId,
      at: new Date(),
    };
    const rows = writing.entries.map((entry, index) => ({
      ...by,
      position: run.length + index,
      entry: entry as Prisma.JsonObject,
      comment: (index === 0 && comment) || null,
    }));
    const entries = [...run.entries, ...rows];
    const state = stateOf(test, entries);
    const stored = {
      ...run,
      verdict: state.verdict,
      lineOnly: state.lineOnly,
      length: entries.length,
      entries,
    };
    return {
      result: runView(test, stored, state),
      writes: Prisma.sql`
        run AS (
          INSERT INTO "Run" (id, "sessionId", technology, "testId", attempt, "revisionIds", verdict, "lineOnly", length)
          SELECT ${run.id}::uuid, id, ${run.technology}::"Technology", ${run.testId}, ${run.attempt},
            ${run.revisionIds}::uuid[], ${state.verdict}::"Verdict", ${state.lineOnly}::int[], ${entries.length}
          FROM changed
          ON CONFLICT (id) DO UPDATE
          SET verdict = excluded.verdict, "lineOnly" = excluded."lineOnly", length = excluded.length,
            "revisionIds" = excluded."revisionIds"
        ), entries AS (
          INSERT INTO "RunEntry"
          SELECT added.* FROM changed, jsonb_populate_recordset(NULL::"RunEntry", ${JSON.stringify(rows)}::jsonb) added
        )`,
      action: 'run.recorded',
      detail: {
        technology: run.technology,
        testId: run.testId,
        attempt: run.attempt,
        positions: [run.length, entries.length - 1],
        verdict: state.verdict,
      },
      announce: () =>
        this.live.toSession(run.sessionId, 'entries', {
          run: runSummary.parse(stored),
          rows: rows.map(logRowView),
        }),
    };
  }
}
