import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { job as jobView } from '#contract';
import type { Job } from '../../generated/client';
import { Config } from '../config';
import { Database, json, type Tx } from '../database/database';
import type { Member } from '../http/actor';
import { tooMany } from '../http/refusal';
import { Live } from '../live/live';
import { Log } from '../log';
import type { JobKind } from './job-kind';
import { release, UNFINISHED } from './job-states';
import { lockQueue } from './jobs.queries';
import { Tickets } from './tickets';
import { nextTurn } from './turns';

const MAX_WAITING_PER_PERSON = 200;

/** A job's row is its record, and has the last word. Its ticket only brings it to a worker. */
@Injectable()
export class JobQueue implements OnModuleInit, OnApplicationShutdown {
  readonly kinds = new Map<string, JobKind>();
  readonly tickets: Tickets;

  constructor(
    config: Config,
    private readonly db: Database,
    private readonly live: Live,
    log: Log,
  ) {
    this.tickets = new Tickets(config.databaseUrl, log);
  }

  /** Declares a kind of job with its handler. Call it from a service's constructor. */
  define(kind: JobKind): void {
    this.kinds.set(kind.name, kind);
  }

  /** A backup holds no tickets, and neither does the database of release 0.1.0. */
  async onModuleInit(): Promise<void> {
    await this.tickets.open(this.kinds.keys());
    for (const kind of this.kinds.values()) {
      const jobs = await this.db.job.findMany({
        where: { kind: kind.name, ...UNFINISHED },
        select: { id: true, turn: true },
        orderBy: { id: 'asc' },
      });
      if (jobs.length === 0) continue;
      await this.tickets.issue(kind.name, jobs);
      await this.releaseAbandoned(kind);
    }
  }

  onApplicationShutdown(): Promise<void> {
    return this.tickets.close();
  }

  /** With a session, its parties see the job; without, only the member who started it. */
  async submit(kind: string, member: Member, input: object, sessionId?: string): Promise<Job> {
    const { userId, eventId, companyId } = member;
    const job = await this.locked(kind, async (tx) => {
      if ((await tx.job.count({ where: { userId, state: 'queued' } })) >= MAX_WAITING_PER_PERSON)
        throw tooMany(`You have ${MAX_WAITING_PER_PERSON} jobs waiting, which is the limit.`, 10);
      const turn = await nextTurn(tx, { kind, eventId, companyId });
      const created = await tx.job.create({
        data: { kind, userId, eventId, companyId, sessionId, turn, input: json(input) },
      });
      // Before the commit, so that no crash leaves a row without a ticket. `start` waits for our lock.
      await this.tickets.issue(kind, [created]);
      return created;
    });
    this.announce(job);
    return job;
  }

  /** Begins an attempt at the job whose ticket we hold, unless it has ended or used up its attempts. */
  async start(kind: JobKind, id: string): Promise<Job | undefined> {
    const job = await this.locked(kind.name, async (tx) => {
      const abandoned = await tx.job.findFirst({ where: { id, state: 'running' } });
      const released = abandoned ? await release(tx, abandoned, kind) : undefined;
      const started = await tx.job.updateManyAndReturn({
        where: { id, state: 'queued' },
        data: { state: 'running', attempt: { increment: 1 } },
      });
      return started.at(0) ?? released;
    });
    this.announce(job);
    return job?.state === 'running' ? job : undefined;
  }

  /** Shows a dead process's jobs as waiting or interrupted, even if no worker is free to take them. */
  async releaseAbandoned(kind: JobKind): Promise<void> {
    const jobs = await this.locked(kind.name, async (tx) => {
      const released = [];
      for (const job of await tx.job.findMany({ where: { kind: kind.name, state: 'running' } }))
        if (!(await this.tickets.isHeld(job))) released.push(await release(tx, job, kind));
      return released;
    });
    for (const job of jobs) this.announce(job);
  }

  /** Takes the outcome of a change, which is undefined if the change came too late. */
  announce(job: Job | undefined): void {
    if (job?.sessionId) this.live.toSession(job.sessionId, 'job', jobView.parse(job));
    else if (job) this.live.toUser(job.userId, 'job', jobView.parse(job));
  }

  private locked<Result>(kind: string, work: (tx: Tx) => Promise<Result>): Promise<Result> {
    return this.db.$transaction(async (tx) => {
      await lockQueue(tx, kind);
      return work(tx);
    });
  }
}
