import { Injectable } from '@nestjs/common';
import { isSame, type TestDescription } from '#catalog';
import { run as runSchema, type RunView } from '#contract';
import { InputError } from '#errors';
import { audit } from '../../access/audit/audit';
import { checkAgainstCalls, restsOnCalls } from './call-checks';
import { catalogOfEvent, loadEvent, testOfRun } from '../../setup/catalogs/stored-catalogs';
import { Database, type Tx } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { conflict, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { type Change, SessionChanges } from '../sessions/session-changes';
import { noteAgreement } from './agreed-answer';
import { compareWithLog } from './late-entry';
import { overturnedFailures } from './overturned-failures';
import { entriesFor } from './person-entries';
import { readOpenSession, storeUnlessTouched } from './quick-step.queries';
import { gradesRestingOn } from './resting-grades';
import { recordRounds, touchesRounds } from './round-calls';
import { RunLog, type Writing } from './run-log';
import { type RunWithLog, storedRunView } from './run-view';

type Outcome = RunView | { lostTo: RunView | null };

/** A result is for the steps that the person read, and a first one would begin the run under the newest. */
async function checkStepsRead(tx: Tx, eventId: string, hash: string, test: TestDescription): Promise<void> {
  const { tests } = await catalogOfEvent(tx, eventId, hash);
  if (
    !isSame(
      tests.find(({ id }) => id === test.id),
      test,
    )
  )
    throw conflict(
      `The organiser has changed ${test.id} since you read it. Yours was not recorded: read the steps again.`,
    );
}

/** Whether the person saw the run as it is now. */
const comesNext = ({ attempt, position }: In<'recordResult'>['body'], latest?: RunWithLog): boolean =>
  attempt === (latest?.attempt ?? 1) && position === (latest?.length ?? 0);

/** How an entry that does not come next stands to those that came first. */
async function lateness(
  tx: Tx,
  { member, body }: In<'recordResult'>,
  latest?: RunWithLog,
): Promise<ReturnType<typeof compareWithLog>> {
  if (latest?.attempt !== body.attempt || body.position > latest.length) return 'differs';
  const test = await testOfRun(tx, latest);
  if (body.catalogHash && body.catalogHash !== latest.catalogHash)
    await checkStepsRead(tx, member.eventId, body.catalogHash, test);
  try {
    return compareWithLog(test, latest, body);
  } catch (error) {
    // It does not follow the log up to its place, so its author saw other entries there.
    if (error instanceof InputError) return 'differs';
    throw error;
  }
}

function writingOf({ member, body }: In<'recordResult'>, test: TestDescription, run: RunWithLog): Writing {
  // Or a full attempt could neither end nor be run again.
  if (body.action.type !== 'close') checkQuota('entries in an attempt', run.length);
  const entries = entriesFor(test, run, body.action, body.comment);
  return { author: member, source: 'person', key: body.key, entries, comment: body.comment };
}

@Injectable()
export class RunsService {
  constructor(
    private readonly db: Database,
    private readonly changes: SessionChanges,
    private readonly log: RunLog,
    private readonly live: Live,
  ) {}

  async list(input: In<'listRuns'>): Out<'listRuns'> {
    const runs = await this.log.attempts(this.db, input);
    if (runs.length === 0) {
      const { catalogs } = await loadEvent(this.db, input.member.eventId);
      if (!catalogs.forTechnology(input.technology)) throw notFound('sheet');
      if (!catalogs.find(input.testId)) throw notFound('test');
    }
    return Promise.all(runs.map((run) => storedRunView(this.db, run)));
  }

  async record(input: In<'recordResult'>): Out<'recordResult'> {
    return (await this.recordQuickly(input)) ?? this.recordUnderLock(input);
  }

  /** Gives nothing, and has stored nothing, unless this is plainly the next entry of a run. */
  private async recordQuickly(input: In<'recordResult'>): Promise<RunView | undefined> {
    const { member, body } = input;
    const read = await readOpenSession(this.db, input);
    if (!read) return undefined;
    const { session, latest } = read;
    if (!comesNext(body, latest)) return undefined;
    if (latest?.entries.some(({ key }) => key === body.key)) return undefined;
    // It reads after the session was read, and whatever changes its answer touches the session.
    const run = await this.log.toContinue(this.db, input, latest);
    if ((body.catalogHash ?? run.catalogHash) !== run.catalogHash) return undefined;
    const test = await testOfRun(this.db, run);
    const writing = writingOf(input, test, run);
    if (writing.entries.some((entry) => restsOnCalls(test, entry))) return undefined;

    const extension = this.log.extend(test, run, writing);
    // The totals take a quick step to add to the runs, and an emptied one leaves them.
    if (extension.run.undone) return undefined;
    if (touchesRounds(test, writing.entries, extension.change.result)) return undefined;
    if (!(await storeUnlessTouched(this.db, session, member, extension))) return undefined;
    const { announce, action, result } = extension.change;
    announce?.();
    this.changes.announce({ ...session, version: session.version + 1 }, action);
    return result;
  }

  private async recordUnderLock(input: In<'recordResult'>): Out<'recordResult'> {
    const { member, sessionId, technology, testId, body } = input;
    const outcome = await this.changes.apply(
      member,
      sessionId,
      async (tx, session): Promise<Change<Outcome>> => {
        const attempts = await this.log.attempts(tx, input, body.attempt);
        const retried = attempts.find(({ entries }) => entries.some(({ key }) => key === body.key));
        if (retried) return { result: await storedRunView(tx, retried) };

        const latest = attempts.at(-1);
        const late = comesNext(body, latest) ? null : await lateness(tx, input, latest);
        if (latest && late === 'given') return noteAgreement(tx, session, input, latest);
        if (late === 'differs') {
          // What the person saw is kept, although it does not enter the run.
          await audit(tx, member, 'run.conflict', { technology, testId, ...body }, session);
          return { result: { lostTo: latest ? await storedRunView(tx, latest) : null } };
        }
        const run = await this.log.toContinue(tx, input, latest);
        const test = await testOfRun(tx, run);
        if (body.catalogHash && body.catalogHash !== run.catalogHash)
          await checkStepsRead(tx, member.eventId, body.catalogHash, test);
        const writing = writingOf(input, test, run);
        await checkAgainstCalls(tx, run, writing.entries);
        const change = await this.log.append(tx, test, run, writing);
        if (touchesRounds(test, writing.entries, change.result)) await recordRounds(tx, run);
        return change;
      },
      input.query,
    );
    if (!('lostTo' in outcome)) return outcome;

    this.live.toSession(sessionId, 'conflict', { sessionId, testId, author: member.name });
    const other = outcome.lostTo?.log.at(body.position)?.author;
    const message = other
      ? `${other} recorded a result for ${testId} first.`
      : `${testId} is not where you last saw it.`;
    throw conflict(`${message} Yours was not recorded.`, [], runSchema.nullable().parse(outcome.lostTo));
  }

  async previewRerun({ sessionId, technology, testId }: In<'previewRerun'>): Out<'previewRerun'> {
    const run = await this.db.run.findFirst({ where: { sessionId, technology, testId, latest: true } });
    const where = { sessionId, technology, withdrawnAt: null };
    const calls = { tester: 0, import: 0, simulator: 0 };
    const groups = run
      ? await this.db.callRecord.groupBy({ by: ['source'], where: { ...where, runId: run.id }, _count: true })
      : [];
    for (const { source, _count } of groups) calls[source] = _count;
    return {
      calls,
      callsOfNoTest: await this.db.callRecord.count({ where: { ...where, runId: null } }),
      reopens: run ? (await gradesRestingOn(this.db, run)).map((grade) => grade.run) : [],
    };
  }

  overturned({ sessionId }: In<'listOverturnedFailures'>): Out<'listOverturnedFailures'> {
    return overturnedFailures(this.db, sessionId);
  }

  rerun(input: In<'rerun'>): Out<'rerun'> {
    const { member, sessionId, technology, testId, body } = input;
    return this.changes.apply(
      member,
      sessionId,
      async (tx) => {
        const attempts = await this.log.attempts(tx, input, body.attempt);
        const started = attempts.find(({ attempt }) => attempt === body.attempt);
        if (started) return { result: await storedRunView(tx, started) };
        if (attempts.length === 0) await this.log.conditionsNow(tx, input);
        const made = attempts.at(-1)?.attempt ?? 0;
        if (body.attempt !== made + 1)
          throw conflict(`${testId} has had ${made} attempts, so the next is not number ${body.attempt}.`);
        if (!attempts.at(-1)?.verdict)
          throw conflict(`${testId} has no verdict yet. Finish or close it before running it again.`);
        return {
          result: await storedRunView(tx, await this.log.open(tx, input, undefined, member)),
          action: 'run.restarted',
          detail: { technology, testId, ...body },
        };
      },
      input.query,
    );
  }
}
