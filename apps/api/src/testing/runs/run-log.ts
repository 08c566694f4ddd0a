import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { TestDescription } from '#catalog';
import { runSummary, type RunView } from '#contract';
import type { RunEntry } from '#test-run';
import { audit } from '../../access/audit/audit';
import type { Author } from '../../platform/http/actor';
import { json, type Tx } from '../../platform/database/database';
import type { EntrySource, Prisma, Run, RunEntry as Row } from '../../generated/client';
import { checkQuota } from '../../platform/http/quota';
import { conflict, notFound } from '../../platform/http/refusal';
import { Live } from '../../platform/live/live';
import type { Change } from '../sessions/session-changes';
import {
  sheetInputsNow,
  gateSheets,
  type SessionWithSheets,
  SHEET_SOURCES,
  withSheets,
} from '../sessions/sheets';
import { gradesRestingOn } from './resting-grades';
import { logRowView, runView, type RunWithLog, stateOf, WITH_LOG } from './run-view';

/** One test on one sheet. */
export type RunAddress = Pick<Run, 'sessionId' | 'technology' | 'testId'>;

export interface Writing {
  author: Author;
  source: EntrySource;
  key: string;
  entries: readonly RunEntry[];
  comment?: string;
}

/** What an attempt is made with. */
export type RunConditions = Pick<Run, 'revisionIds' | 'catalogHash'>;

/** A run with more entries, before they are stored. */
export interface Extension {
  run: RunWithLog;
  rows: Row[];
  change: Change<RunView> & { action: string };
}

export const SIMULATOR: Author = { userId: null, name: 'Simulator', companyId: null };

/** Writes runs, for people and simulators alike. Call it inside `SessionChanges.apply`. */
@Injectable()
export class RunLog {
  constructor(private readonly live: Live) {}

  /** Oldest first. With `from`, only the latest and those from that number on. */
  attempts(tx: Tx, { sessionId, technology, testId }: RunAddress, from = 1): Promise<RunWithLog[]> {
    return tx.run.findMany({
      where: { sessionId, technology, testId, OR: [{ attempt: { gte: from } }, { latest: true }] },
      include: WITH_LOG,
      orderBy: { attempt: 'asc' },
    });
  }

  /** Starts the next attempt, with the devices as they are now. The last one's calls stop counting. */
  async open(
    tx: Tx,
    { sessionId, technology, testId }: RunAddress,
    simulation?: { record: object; conditions: RunConditions },
    author = SIMULATOR,
  ): Promise<RunWithLog> {
    const address = { sessionId, technology, testId };
    const conditions = await this.conditionsNow(tx, address);
    const last = await tx.run.findFirst({ where: { ...address, latest: true } });
    if (last) await this.reopenGrades(tx, last, author);
    const { count } = await tx.run.updateMany({ where: address, data: { latest: false } });
    checkQuota('attempts at a test on one sheet', count);
    const run = await tx.run.create({
      data: {
        ...address,
        attempt: count + 1,
        ...conditions,
        catalogHash: (simulation?.conditions ?? conditions).catalogHash,
        simulation: simulation && json(simulation.record),
      },
    });
    return { ...run, entries: [] };
  }

  private async reopenGrades(tx: Tx, last: Run, author: Author): Promise<void> {
    for (const { test, run, entries } of await gradesRestingOn(tx, last)) {
      const { detail } = await this.append(tx, test, run, {
        author,
        source: author.userId ? 'person' : 'simulator',
        key: `reopened-${last.id}`,
        entries: Array.from({ length: entries }, () => ({ type: 'undo' })),
        comment: `Reopened: the grade rested on calls of ${last.testId}, which was run again.`,
      });
      const session = await tx.session.findUniqueOrThrow({ where: { id: run.sessionId } });
      await audit(tx, author, 'run.reopened', detail, session);
    }
  }

  /** The attempt that a person's next entry goes into. It writes nothing: `append` stores what differs from `latest`. */
  async toContinue(tx: Tx, address: RunAddress, latest?: RunWithLog): Promise<RunWithLog> {
    const { sessionId, technology, testId } = address;
    if (!latest) {
      const blank = {
        verdict: null,
        lineOnly: [],
        skippedChecks: [],
        length: 0,
        simulation: null,
        undone: false,
        fault: null,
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
        ...(await this.conditionsNow(tx, address)),
        ...blank,
      };
    }
    if (latest.length > 0 || latest.simulation) return latest;
    const hasCalls = await tx.callRecord.findFirst({
      where: { sessionId, runId: latest.id },
      select: { id: true },
    });
    // An attempt that was opened and is still empty begins now: new firmware or steps may have come since.
    // Calls that it has were made with its firmware, but follow no steps.
    const { catalogs, revisionIds } = sheetInputsNow(await this.sessionAt(tx, address));
    return {
      ...latest,
      revisionIds: hasCalls ? latest.revisionIds : revisionIds,
      catalogHash: catalogs.find(testId, technology)?.hash ?? latest.catalogHash,
    };
  }

  private async sessionAt(tx: Tx, { sessionId, technology, testId }: RunAddress): Promise<SessionWithSheets> {
    const include = { ...SHEET_SOURCES, runs: { where: { technology, testId, latest: true } } };
    return withSheets(tx, await tx.session.findUniqueOrThrow({ where: { id: sessionId }, include }));
  }

  /** Refuses a test that does not apply to the devices as they are now. */
  async conditionsNow(tx: Tx, address: RunAddress): Promise<RunConditions> {
    const { technology, testId } = address;
    const session = await this.sessionAt(tx, address);
    const inputs = sheetInputsNow(session);
    const sheet = gateSheets(session, inputs).find((of) => of.technology === technology);
    const test = sheet?.tests.find((of) => of.testId === testId);
    if (!sheet || !test) throw notFound(sheet ? 'test on this sheet' : 'sheet');
    if (test.applicable) return { revisionIds: inputs.revisionIds, catalogHash: sheet.catalogHash };
    throw conflict(
      test.missing.length > 0
        ? `${testId} does not apply: it needs ${test.missing.join(' and ')}.`
        : `${testId} is no longer in scope.`,
    );
  }

  /** Adds the entries. Throws `ImpossibleEntry` if the test's machine refuses one of them. */
  async append(tx: Tx, test: TestDescription, run: RunWithLog, writing: Writing): Promise<Change<RunView>> {
    const { run: stored, rows, change } = this.extend(test, run, writing);
    const { id, sessionId, technology, testId, attempt, revisionIds, catalogHash } = stored;
    const { verdict, lineOnly, skippedChecks, undone, fault, length } = stored;
    const now = { revisionIds, catalogHash, verdict, lineOnly, skippedChecks, undone, fault, length };
    await tx.run.upsert({
      where: { id },
      create: { id, sessionId, technology, testId, attempt, ...now },
      update: now,
      select: { id: true },
    });
    await tx.runEntry.createMany({ data: rows.map((row) => ({ ...row, entry: json(row.entry as object) })) });
    return change;
  }

  /** What `append` would store. */
  extend(test: TestDescription, run: RunWithLog, writing: Writing): Extension {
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
      skippedChecks: state.skippedChecks,
      undone: state.history.length === 0,
      fault: null,
      length: entries.length,
      entries,
    };
    const change = {
      result: runView(test, stored, state),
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
    return { run: stored, rows, change };
  }
}
