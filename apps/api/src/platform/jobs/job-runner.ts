import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { InputError, messageOf } from '#errors';
import { Config } from '../config';
import { Database, json, type Tx } from '../database/database';
import { isDatabaseAway } from '../database/outage';
import type { Job, Prisma } from '../../generated/client';
import { Refusal } from '../http/refusal';
import { Log } from '../log';
import type { JobKind } from './job-kind';
import { JobQueue } from './job-queue';

const POLL_MS = 500;
const SWEEP_MS = 5000;
/** A running job's row is touched at every poll; this much silence means that its process died. */
const SILENCE_MS = 15_000;

interface Running {
  job: Job;
  abort: AbortController;
  progress?: { progress: number; message: string };
  finished?: Promise<void>;
}

/** Takes jobs from the queue, keeps their rows alive, and recovers those of dead processes. */
@Injectable()
export class JobRunner implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly running = new Set<Running>();
  private loop?: Promise<void>;
  private wake?: () => void;
  private stopping = false;

  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly queue: JobQueue,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    if (!this.config.jobs) return;
    this.queue.onSubmit = () => this.wake?.();
    this.loop = this.work();
  }

  /** Running jobs go back to the queue, for another process or our next start. */
  async onModuleDestroy(): Promise<void> {
    this.stopping = true;
    this.wake?.();
    await this.loop;
    for (const { abort } of this.running) abort.abort();
    for (const { finished } of [...this.running]) await finished;
  }

  private async work(): Promise<void> {
    let sweptAt = 0;
    while (!this.stopping) {
      const pause = new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, POLL_MS);
        this.wake = () => resolve(clearTimeout(timer));
      });
      try {
        for (const running of this.running) await this.beat(running);
        if (Date.now() - sweptAt > SWEEP_MS) {
          sweptAt = Date.now();
          await this.sweep();
        }
        for (const kind of this.queue.kinds.values()) await this.fill(kind);
      } catch (error) {
        if (!isDatabaseAway(error)) this.log.error('The job runner failed', error);
      }
      await pause;
    }
  }

  private async fill(kind: JobKind): Promise<void> {
    while ([...this.running].filter(({ job }) => job.kind === kind.name).length < kind.concurrency) {
      const job = await this.queue.take(kind.name);
      if (!job) return;
      const running: Running = { job, abort: new AbortController() };
      this.running.add(running);
      this.queue.announce(job);
      running.finished = this.run(kind, running)
        .catch((error: unknown) =>
          this.log.error("A job's outcome was not stored; it will be retried", error, { jobId: job.id }),
        )
        .finally(() => {
          this.running.delete(running);
          this.wake?.();
        });
    }
  }

  private async run(kind: JobKind, running: Running): Promise<void> {
    const { job, abort } = running;
    try {
      const result = await kind.run({
        job,
        signal: abort.signal,
        progress: (progress, message) => (running.progress = { progress, message }),
        stillOurs: async (tx) => {
          if (await this.update(tx, job, { heartbeatAt: new Date() })) return;
          abort.abort();
          abort.signal.throwIfAborted();
        },
      });
      await this.finish(job, {
        state: 'done',
        progress: 1,
        message: '',
        result: result ? json(result) : undefined,
      });
    } catch (error) {
      if (abort.signal.aborted || isDatabaseAway(error)) return this.retryOrGiveUp(job);
      const explained = error instanceof InputError || error instanceof Refusal;
      if (!explained) this.log.error('A job failed', error, { jobId: job.id, kind: job.kind });
      const causes = error instanceof InputError ? error.problems : [];
      const message = explained
        ? [messageOf(error), ...causes].join('\n')
        : "The job failed. The service's log has the cause.";
      await this.finish(job, { state: 'failed', message });
    }
  }

  private async beat(running: Running): Promise<void> {
    const { progress } = running;
    running.progress = undefined;
    const job = await this.update(this.db, running.job, { ...progress, heartbeatAt: new Date() });
    if (!job) running.abort.abort();
    else if (progress) this.queue.announce(job);
  }

  private async sweep(): Promise<void> {
    const silent = await this.db.job.findMany({
      where: {
        state: { in: ['queued', 'running'] },
        kind: { in: [...this.queue.kinds.keys()] },
        heartbeatAt: { lt: new Date(Date.now() - SILENCE_MS) },
      },
    });
    for (const job of silent) await (job.state === 'queued' ? this.queue.send(job) : this.retryOrGiveUp(job));
  }

  private async retryOrGiveUp(job: Job): Promise<void> {
    if (job.attempt >= (this.queue.kinds.get(job.kind)?.attempts ?? 0)) {
      return this.finish(job, {
        state: 'interrupted',
        message: 'The service stopped while this ran. Start it again.',
      });
    }
    const queued = await this.update(this.db, job, {
      state: 'queued',
      message: 'Interrupted; waiting to run again',
    });
    if (!queued) return;
    this.queue.announce(queued);
    await this.queue.send(queued);
  }

  private async finish(job: Job, data: Prisma.JobUpdateManyMutationInput): Promise<void> {
    const finished = await this.update(this.db, job, { ...data, finishedAt: new Date() });
    if (finished) this.queue.announce(finished);
  }

  /** Changes nothing if the job was cancelled or has been taken again. */
  private async update(
    tx: Tx,
    { id, attempt }: Job,
    data: Prisma.JobUpdateManyMutationInput,
  ): Promise<Job | undefined> {
    return (await tx.job.updateManyAndReturn({ where: { id, attempt, state: 'running' }, data })).at(0);
  }
}
