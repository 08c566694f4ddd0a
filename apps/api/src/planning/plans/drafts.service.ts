import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { PlanSettings } from '#contract';
import { InputError } from '#errors';
import type { ScheduleProgress } from '#schedule';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, json } from '../../platform/database/database';
import type { Job } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import type { JobContext } from '../../platform/jobs/job-kind';
import { JobQueue } from '../../platform/jobs/job-queue';
import { changesOf, Draft } from './draft';
import { Scope, termsFor } from './scope';
import { solve } from './solve';
import { Timetable } from './timetable';

const KIND = 'plan';

const STAGES: Record<ScheduleProgress['stage'], [fraction: number, doing: string]> = {
  pairs: [0.3, 'Looking for more pairs'],
  moves: [0.55, 'Moving fewer sessions'],
  fairness: [0.8, 'Sharing partners fairly'],
};

/** Makes, shows and discards an event's draft. */
@Injectable()
export class DraftsService {
  constructor(
    private readonly db: Database,
    private readonly jobs: JobQueue,
  ) {
    jobs.define({ name: KIND, concurrency: 2, attempts: 2, run: (context) => this.plan(context) });
  }

  async generate({ member, eventId, body }: In<'generateDraft'>): Out<'generateDraft'> {
    // Refuses a slot that is over now, rather than in the job.
    termsFor(await this.db.slot.findMany({ where: { eventId }, orderBy: { startsAt: 'asc' } }), body);
    if (await this.planning(eventId))
      throw conflict('A draft is being made already. Wait for it, or stop it.');
    return this.jobs.submit(KIND, member, body);
  }

  async get({ member, eventId }: In<'getDraft'>): Out<'getDraft'> {
    // The job first: once it is gone, its draft is there.
    const job = await this.planning(eventId, member.userId);
    return { job, draft: (await Draft.find(this.db, eventId))?.view() ?? null };
  }

  async discard({ member, eventId }: In<'discardDraft'>): Out<'discardDraft'> {
    await this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      const { count } = await tx.draft.deleteMany({ where: { eventId } });
      if (count > 0) await audit(tx, member, 'draft.discarded');
    });
  }

  private planning(eventId: string, userId?: string): Promise<Job | null> {
    return this.db.job.findFirst({
      where: { eventId, userId, kind: KIND, state: { in: ['queued', 'running'] } },
    });
  }

  private async plan({ job, signal, progress, stillOurs }: JobContext): Promise<object> {
    const { eventId, userId } = job;
    progress(0.05, 'Looking for a first plan');
    const timetable = await Timetable.load(this.db, eventId);
    const missing = ['IVS', 'PSAP'].filter(
      (role) => !timetable.entrants.some((device) => device.role === role),
    );
    // With sessions, a plan still has work to do: it drops those of the devices that have left.
    if (missing.length > 0 && timetable.sessions.length === 0)
      throw new InputError(
        `No ${missing.join(' or ')} is ready: each needs a submitted IFS that allows a test in scope.`,
      );
    const terms = termsFor(timetable.slots, job.input as PlanSettings, timetable.now);
    const earlier = await this.db.draft.findUnique({ where: { eventId } });
    const { changes, upperBound, optimal } = await solve(
      new Scope(timetable, terms),
      terms,
      earlier ? changesOf(earlier) : [],
      {
        signal,
        onProgress: ({ stage, pairs, upperBound: most }) =>
          progress(STAGES[stage][0], `${STAGES[stage][1]}: ${pairs} pairs of at most ${most}`),
      },
    );

    const draft = {
      version: randomUUID(),
      settings: json(terms),
      changes: json(changes),
      deviceIds: timetable.entrants.map(({ id }) => id),
      upperBound,
      optimal,
      edited: false,
      createdAt: timetable.now,
    };
    await this.db.$transaction(async (tx) => {
      await stillOurs(tx);
      await lockEvent(tx, eventId);
      await tx.draft.upsert({
        where: { eventId },
        create: { eventId, ...draft },
        update: draft,
        select: { eventId: true },
      });
      const { name } = await tx.user.findUniqueOrThrow({ where: { id: userId } });
      await audit(tx, { userId, name, eventId }, 'draft.generated', {
        upperBound,
        optimal,
        priority: terms.priority,
      });
    });
    return { version: draft.version, upperBound, optimal };
  }
}
