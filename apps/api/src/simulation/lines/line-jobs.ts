import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { takesCalls, type TestDescription } from '#catalog';
import { kitOf } from '#simulation';
import type { LineTestOrder } from '#sip';
import { Database, json } from '../../platform/database/database';
import { Prisma } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import type { JobContext } from '../../platform/jobs/job-kind';
import { JobQueue } from '../../platform/jobs/job-queue';
import { RunLog } from '../../testing/runs/run-log';
import { SessionChanges } from '../../testing/sessions/session-changes';
import { loadSession, type SessionWithSheets } from '../../testing/sessions/sheets';
import { planSimulation } from '../orders/simulation-plan';
import { allowedTargets, dialsTestPsap, directNumber, type Ends } from './directory';
import { endsOrRefusal, LINE_JOB, type LineOrder } from './line-order';
import { type Activity, LineRun } from './line-run';
import { LineRunStore } from './line-run-store';
import { LineThread } from './line-thread';

const SESSIONS_AT_ONCE = 100;

const NOT_MARKED = 'The organiser has not marked this address as a test PSAP.';

function describe(testId: string, { calls, question, whyNoUrn }: Activity): string {
  if (question) return `${testId}: step ${question.step} needs a person`;
  const state = calls === 0 ? 'waiting for a call' : calls === 1 ? 'in a call' : `in ${calls} calls`;
  return `${testId}: ${state}${whyNoUrn ? ', without a service URN' : ''}`;
}

/** Plays a session's tests against a real device. A call cannot be taken up again, so a job is never retried. */
@Injectable()
export class LineJobs {
  private readonly sessions = new Set<string>();

  constructor(
    private readonly db: Database,
    private readonly thread: LineThread,
    private readonly changes: SessionChanges,
    private readonly log: RunLog,
    queue: JobQueue,
  ) {
    const concurrency = thread.isConfigured ? SESSIONS_AT_ONCE : 0;
    queue.define({ name: LINE_JOB, concurrency, attempts: 1, run: (context) => this.runAll(context) });
  }

  private async runAll(context: JobContext): Promise<void> {
    const order = context.job.input as unknown as LineOrder;
    const sessionId = context.job.sessionId ?? '';
    // A call could not be told to belong to one job or the other.
    if (this.sessions.has(sessionId)) throw conflict("This session's simulator is on the line already.");
    this.sessions.add(sessionId);
    setMaxListeners(0, context.signal);

    const states = new Map<string, string>();
    let finished = 0;
    const report = (): void =>
      context.progress(finished / order.testIds.length, [...states.values()].join('; '));
    const run = async (testId: string): Promise<void> => {
      await this.runOne(context, order, testId, (activity) => {
        states.set(testId, describe(testId, activity));
        report();
      }).finally(() => states.delete(testId));
      finished++;
      report();
    };
    try {
      if (!order.together) for (const testId of order.testIds) await run(testId);
      else
        for (const outcome of await Promise.allSettled(order.testIds.map(run)))
          if (outcome.status === 'rejected') throw outcome.reason;
    } finally {
      this.sessions.delete(sessionId);
    }
  }

  private async runOne(
    context: JobContext,
    order: LineOrder,
    testId: string,
    onActivity: (activity: Activity) => void,
  ): Promise<void> {
    const { db, changes, log } = this;
    const { id: jobId, eventId } = context.job;
    const { technology } = order;
    const address = { sessionId: context.job.sessionId ?? '', technology, testId };
    const planned = await planSimulation(db, address.sessionId, order, testId);
    const plan = { ...planned, record: { ...planned.record, channel: 'SIP line' } };
    const store = await LineRunStore.for({ db, changes, log }, context, address, plan);
    const session = await loadSession(db, address.sessionId);
    const ends = endsOrRefusal(session);
    const side = await this.ourSide(session, ends, plan.test, order);
    const makesNgEcalls = ends.role === 'IVS' && !!kitOf(plan.request.catalog ?? {})?.overIms;
    const emergencyUrn = makesNgEcalls && (await dialsTestPsap(db, ends));
    context.signal.throwIfAborted();

    const { finished } = new LineRun(this.thread, {
      order: { ...side, request: plan.request, proposeOnly: true, emergencyUrn },
      store,
      signal: context.signal,
      allowed: () => allowedTargets(db, eventId),
      isTestPsap: () => dialsTestPsap(db, ends),
      whyNoUrn: makesNgEcalls && !emergencyUrn ? NOT_MARKED : undefined,
      show: async (activity) => {
        const row = {
          calls: activity.calls,
          question: activity.question ? json(activity.question) : Prisma.DbNull,
        };
        const where = { jobId_testId: { jobId, testId } };
        await db.lineActivity.upsert({ where, create: { jobId, testId, technology, ...row }, update: row });
        onActivity(activity);
      },
    });
    await finished.finally(() => db.lineActivity.deleteMany({ where: { jobId, testId } }));
  }

  private async ourSide(
    { id: sessionId, eventId }: SessionWithSheets,
    { role, longNumber, callers, dials }: Ends,
    test: TestDescription,
    order: LineOrder,
  ): Promise<Omit<LineTestOrder, 'request'>> {
    const { db } = this;
    const direct = await directNumber(db, sessionId);
    return {
      role,
      unattended: order.unattended ?? takesCalls(test),
      number: longNumber ?? direct,
      // With no SIP address to go to, a PSAP calls back the number that the call showed.
      to: role === 'IVS' || /^sip:/i.test(dials ?? '') ? (dials ?? undefined) : undefined,
      allowed: await allowedTargets(db, eventId),
      reach: { owner: sessionId, direct, longNumber: longNumber ?? undefined, callers },
    };
  }
}
