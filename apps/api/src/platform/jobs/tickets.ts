import {
  createPostgresBackend,
  DEFAULT_SCHEMA,
  type JobsOptions,
  PRIORITY_LIMIT,
  Queue,
  runMigrations,
  Worker,
} from 'bullmq';
import type { Pool } from 'pg';
import type { Job } from '../../generated/client';
import { isDatabaseAway } from '../database/outage';
import { createPool } from '../database/pool';
import type { Log } from '../log';
import type { JobKind } from './job-kind';

/** For queries. Each worker adds one, which it keeps to listen on. */
const CONNECTIONS = 4;

/** The job's row counts its attempts, since that is what a backup holds. BullMQ is not to give up first. */
const ENDLESS = 1_000_000;

const TICKET: JobsOptions = {
  attempts: ENDLESS,
  backoff: { type: 'fixed', delay: 1000 },
  removeOnComplete: true,
  removeOnFail: true,
};

const WORKER = {
  /** A process that has not renewed a lock for so long is taken for dead. */
  lockDuration: 15_000,
  /** Far more often than the lock needs: each renewal also brings progress out and a cancellation in. */
  lockRenewTime: 600,
  stalledInterval: 2000,
  maxStalledCount: ENDLESS,
  runRetryDelay: 1000,
  autorun: false,
};

const openQueue = (kind: string, connection: Pool) =>
  new Queue(
    kind,
    { connection, defaultJobOptions: TICKET, streams: { events: { maxLen: 100 } } },
    createPostgresBackend,
  );

const openWorker = ({ name, concurrency }: JobKind, connection: Pool, handle: Handler) =>
  new Worker(
    name,
    ({ name: jobId }) => handle(jobId),
    { ...WORKER, connection, concurrency: Math.max(1, concurrency) },
    createPostgresBackend,
  );

/** If it rejects, the ticket comes again. */
type Handler = (jobId: string) => Promise<void>;
export type TicketWorker = ReturnType<typeof openWorker>;

/**
 * BullMQ on our PostgreSQL, with a queue for each kind of job. A ticket holds only a job's id and turn. BullMQ hands it
 * to one worker, keeps it locked while that process lives, and hands it out again if the process dies.
 */
export class Tickets {
  private readonly pool: Pool;
  private readonly queues = new Map<string, ReturnType<typeof openQueue>>();

  constructor(
    databaseUrl: string | undefined,
    private readonly log: Log,
  ) {
    // Every queue and worker listens for the pool's errors.
    this.pool = createPool(databaseUrl, CONNECTIONS).setMaxListeners(0);
    // Not as a start-up option, which one in DATABASE_URL would replace.
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it, whatever its types say.
    this.pool.options.onConnect = (client) => client.query(`SET search_path TO ${DEFAULT_SCHEMA}`);
  }

  async open(kinds: Iterable<string>): Promise<void> {
    const client = await this.pool.connect();
    await runMigrations(client).finally(() => client.release());
    for (const kind of kinds) {
      const queue = openQueue(kind, this.pool).on('error', this.report);
      this.queues.set(kind, queue);
      await queue.waitUntilReady();
    }
  }

  /** A job that has a ticket gets no second one. */
  async issue(kind: string, jobs: readonly Pick<Job, 'id' | 'turn'>[]): Promise<void> {
    await this.queueOf(kind).addBulk(
      jobs.map(({ id, turn }) => ({
        name: id,
        data: {},
        opts: { jobId: id, priority: Math.min(turn, PRIORITY_LIMIT) },
      })),
    );
  }

  async isHeld({ kind, id }: Job): Promise<boolean> {
    return (await this.queueOf(kind).getJobState(id)) === 'active';
  }

  /** Not yet started. Close it before closing this. */
  worker(kind: JobKind, handle: Handler): TicketWorker {
    this.pool.options.max++;
    return openWorker(kind, this.pool, handle).on('error', this.report);
  }

  async close(): Promise<void> {
    for (const queue of this.queues.values()) await queue.close();
    await this.pool.end();
  }

  readonly report = (error: unknown): void => {
    if (!isDatabaseAway(error)) this.log.error('The job queue failed', error);
  };

  private queueOf(kind: string): ReturnType<typeof openQueue> {
    const queue = this.queues.get(kind);
    if (!queue) throw new Error(`No handler is defined for jobs of the kind ${kind}.`);
    return queue;
  }
}
