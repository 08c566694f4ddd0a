import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { InputError, messageOf } from '#errors';
import type { Job, Prisma } from '../../generated/client';
import { Config } from '../config';
import { Database, json } from '../database/database';
import { isDatabaseAway } from '../database/outage';
import { Disks } from '../http/disks';
import { Refusal } from '../http/refusal';
import { Log } from '../log';
import type { JobContext, JobKind } from './job-kind';
import { JobQueue } from './job-queue';
import { release, sameAttempt, updateAttempt } from './job-states';
import type { TicketWorker } from './tickets';

interface Attempt {
  job: Job;
  abort: AbortController;
  /** Not yet stored. */
  progress?: { progress: number; message: string };
}

/** Runs each kind's handler on the tickets that this process is given, and stores how it ended. */
@Injectable()
export class JobRunner implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly workers: TicketWorker[] = [];
  private readonly attempts = new Map<string, Attempt>();
  private stopping = false;

  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly queue: JobQueue,
    private readonly log: Log,
    private readonly disks: Disks,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    if (!this.config.jobs) return;
    const { tickets, kinds } = this.queue;
    const sync = (jobIds: string[]): void => jobIds.forEach((id) => void this.sync(id).catch(tickets.report));
    for (const kind of kinds.values()) {
      const worker = tickets
        .worker(kind, (jobId) => this.handle(kind, jobId))
        .on('locksRenewed', ({ jobIds }) => sync(jobIds))
        .on('lockRenewalFailed', sync)
        .on('stalled', () => void this.queue.releaseAbandoned(kind).catch(tickets.report));
      this.workers.push(worker);
      await worker.waitUntilReady();
      // A process that cannot run a kind still notices when the one that could has died.
      (kind.concurrency > 0 ? worker.run() : worker.startStalledCheckTimer()).catch(tickets.report);
    }
  }

  /** Running jobs go back to the queue, for another process or our next start. */
  async onModuleDestroy(): Promise<void> {
    this.stopping = true;
    const closed = Promise.all(this.workers.map((worker) => worker.close()));
    for (const { abort } of this.attempts.values()) abort.abort();
    await closed;
  }

  private async handle(kind: JobKind, jobId: string): Promise<void> {
    if (this.stopping) throw new Error('This process is stopping.');
    // We lost the ticket, in an outage say, and have been given it again.
    this.attempts.get(jobId)?.abort.abort();
    const job = await this.queue.start(kind, jobId);
    if (!job) return;
    const attempt: Attempt = { job, abort: new AbortController() };
    this.attempts.set(jobId, attempt);
    if (this.stopping) attempt.abort.abort();
    try {
      const ended = await this.run(kind, attempt);
      this.queue.announce(ended);
      // On its next round, the ticket of a job that has ended meanwhile is dropped.
      if (!ended?.finishedAt) throw new Error('The attempt was cut short.');
    } finally {
      if (this.attempts.get(jobId) === attempt) this.attempts.delete(jobId);
    }
  }

  private async run(kind: JobKind, attempt: Attempt): Promise<Job | undefined> {
    const { job, abort } = attempt;
    const finish = (data: Prisma.JobUpdateManyMutationInput): Promise<Job | undefined> =>
      updateAttempt(this.db, job, { ...data, finishedAt: new Date() });
    try {
      abort.signal.throwIfAborted();
      const result = await kind.run(contextOf(attempt));
      return await finish({
        state: 'done',
        progress: 1,
        message: '',
        result: result ? json(result) : undefined,
      });
    } catch (error) {
      if (abort.signal.aborted || isDatabaseAway(error)) return release(this.db, job, kind);
      return finish({ state: 'failed', message: this.explain(job, (await this.disks.blame(error)) ?? error) });
    }
  }

  private explain(job: Job, error: unknown): string {
    if (error instanceof InputError) return [messageOf(error), ...error.problems].join('\n');
    if (error instanceof Refusal) return messageOf(error);
    this.log.error('A job failed', error, { jobId: job.id, kind: job.kind });
    return "The job failed. The service's log has the cause.";
  }

  /** Stores the latest progress, and stops the handler if the job was cancelled or given to another worker. */
  private async sync(jobId: string): Promise<void> {
    const attempt = this.attempts.get(jobId);
    if (!attempt) return;
    const { job, progress, abort } = attempt;
    attempt.progress = undefined;
    if (progress) this.queue.announce(await updateAttempt(this.db, job, progress));
    if ((await this.db.job.count({ where: sameAttempt(job) })) === 0) abort.abort();
  }
}

function contextOf(attempt: Attempt): JobContext {
  const { job, abort } = attempt;
  return {
    job,
    signal: abort.signal,
    progress: (progress, message) => (attempt.progress = { progress, message }),
    stillOurs: async (tx) => {
      // A write, for its row lock: a cancellation then waits until the results are committed.
      if (await updateAttempt(tx, job, { attempt: job.attempt })) return;
      abort.abort();
      abort.signal.throwIfAborted();
    },
  };
}
