import { Injectable, type OnModuleInit } from '@nestjs/common';
import PgBoss from 'pg-boss';
import { job as jobView } from '#contract';
import type { Member } from '../http/actor';
import { Database, json } from '../database/database';
import type { Job } from '../../generated/client';
import { tooMany } from '../http/refusal';
import { Live } from '../live/live';
import { Log } from '../log';
import type { JobKind } from './job-kind';

const MAX_WAITING_PER_PERSON = 200;

/** Our Job row is the record; pg-boss carries its id to one worker. A lost message is sent again. */
@Injectable()
export class JobQueue implements OnModuleInit {
  readonly kinds = new Map<string, JobKind>();
  /** Set by this process's runner, which then need not wait for its next poll. */
  onSubmit?: () => void;
  private readonly boss: PgBoss;

  constructor(
    private readonly db: Database,
    private readonly live: Live,
    log: Log,
  ) {
    const executeSql = (text: string, values: unknown[]): Promise<{ rows: unknown[] }> =>
      db.pool.query(text, values);
    this.boss = new PgBoss({ db: { executeSql }, schedule: false, supervise: false });
    this.boss.on('error', (error) => log.error('The job queue failed', error));
  }

  /** Call it from a service's constructor. */
  define(kind: JobKind): void {
    this.kinds.set(kind.name, kind);
  }

  async onModuleInit(): Promise<void> {
    await this.boss.start();
    // The short policy keeps one waiting message for each key.
    for (const name of this.kinds.keys()) await this.boss.createQueue(name, { name, policy: 'short' });
  }

  /** With a session, its parties see the job; without, only the member who started it. */
  async submit(kind: string, member: Member, input: object, sessionId?: string): Promise<Job> {
    const { userId, eventId } = member;
    if ((await this.db.job.count({ where: { userId, state: 'queued' } })) >= MAX_WAITING_PER_PERSON) {
      throw tooMany(`You have ${MAX_WAITING_PER_PERSON} jobs waiting, which is the limit.`, 10);
    }
    const job = await this.db.job.create({ data: { kind, userId, eventId, sessionId, input: json(input) } });
    this.announce(job);
    await this.send(job);
    return job;
  }

  async send(job: Job): Promise<void> {
    await this.boss.send(job.kind, { jobId: job.id }, { singletonKey: job.id });
    this.onSubmit?.();
  }

  /** The next job of a kind, now marked as running here. */
  async take(kind: string): Promise<Job | undefined> {
    for (;;) {
      const [message] = await this.boss.fetch<{ jobId: string }>(kind);
      if (!message) return undefined;
      await this.boss.deleteJob(kind, message.id);
      const [job] = await this.db.job.updateManyAndReturn({
        where: { id: message.data.jobId, state: 'queued' },
        data: { state: 'running', attempt: { increment: 1 }, heartbeatAt: new Date() },
      });
      if (job) return job;
    }
  }

  announce(job: Job): void {
    if (job.sessionId) this.live.toSession(job.sessionId, 'job', jobView.parse(job));
    else this.live.toUser(job.userId, 'job', jobView.parse(job));
  }
}
