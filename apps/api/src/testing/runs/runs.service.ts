import { Injectable } from '@nestjs/common';
import { catalogFor, type TestDescription } from '#catalog';
import { run as runSchema, type RunView } from '#contract';
import { audit } from '../../access/audit/audit';
import { checkGradeAnswer } from './grade-check';
import { Database } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { conflict, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { type Change, SessionChanges } from '../sessions/session-changes';
import { entriesFor } from './person-entries';
import { RunLog } from './run-log';
import { runView } from './run-view';

type Outcome = RunView | { lostTo: RunView | null };

/** The test that a path names. */
function testAt({ catalogVersion }: { catalogVersion: string }, testId: string): TestDescription {
  const test = catalogFor(catalogVersion).tests.find(({ id }) => id === testId);
  if (!test) throw notFound('test');
  return test;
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
    const event = await this.db.event.findUniqueOrThrow({
      where: { id: input.member.eventId },
      select: { catalogVersion: true },
    });
    const test = testAt(event, input.testId);
    return (await this.log.attempts(this.db, input)).map((run) => runView(test, run));
  }

  async record(input: In<'recordResult'>): Out<'recordResult'> {
    const { member, sessionId, technology, testId, body } = input;
    const outcome = await this.changes.applyUnlocked(
      member,
      sessionId,
      async (tx, session): Promise<Change<Outcome>> => {
        const test = testAt(session.event, testId);
        const attempts = await this.log.attempts(tx, input, body.attempt);
        const retried = attempts.find(({ entries }) => entries.some(({ key }) => key === body.key));
        if (retried) return { result: runView(test, retried) };

        const latest = attempts.at(-1);
        if (body.attempt !== (latest?.attempt ?? 1) || body.position !== (latest?.length ?? 0)) {
          // What the person saw is kept, although it does not enter the run.
          await audit(tx, member, 'run.conflict', { technology, testId, ...body }, session);
          return { result: { lostTo: latest ? runView(test, latest) : null } };
        }
        const run = await this.log.toContinue(tx, input, latest);
        // Or a full attempt could neither end nor be run again.
        if (body.action.type !== 'close') checkQuota('entries in an attempt', run.length);
        const entries = entriesFor(test, run, body.action, body.comment);
        await checkGradeAnswer(tx, test, run, entries);
        const writing = {
          author: member,
          source: 'person',
          key: body.key,
          entries,
          comment: body.comment,
        } as const;
        return { ...this.log.append(test, run, writing), stepOnly: true };
      },
    );
    if (!('lostTo' in outcome)) return outcome;

    this.live.toSession(sessionId, 'conflict', { sessionId, testId, author: member.name });
    const other = outcome.lostTo?.log.at(body.position)?.author;
    const message = other
      ? `${other} recorded a result for ${testId} first.`
      : `${testId} is not where you last saw it.`;
    throw conflict(`${message} Yours was not recorded.`, [], runSchema.nullable().parse(outcome.lostTo));
  }

  rerun(input: In<'rerun'>): Out<'rerun'> {
    const { member, sessionId, technology, testId, body } = input;
    return this.changes.apply(member, sessionId, async (tx, session) => {
      const test = testAt(session.event, testId);
      const attempts = await this.log.attempts(tx, input, body.attempt);
      const started = attempts.find(({ attempt }) => attempt === body.attempt);
      if (started) return { result: runView(test, started) };
      const made = attempts.at(-1)?.attempt ?? 0;
      if (body.attempt !== made + 1)
        throw conflict(`${testId} has had ${made} attempts, so the next is not number ${body.attempt}.`);
      if (!attempts.at(-1)?.verdict)
        throw conflict(`${testId} has no verdict yet. Finish or close it before running it again.`);
      return {
        result: runView(test, await this.log.open(tx, input)),
        action: 'run.restarted',
        detail: { technology, testId, ...body },
      };
    });
  }
}
