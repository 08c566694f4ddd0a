import type { Tx } from '../database/database';
import type { Job } from '../../generated/client';

export interface JobContext {
  job: Job;
  /** Aborted when the job is cancelled or the process is stopping. */
  signal: AbortSignal;
  /** @param fraction From 0 to 1. */
  progress: (fraction: number, message: string) => void;
  /** Call first in each transaction that stores results. It throws if the job was cancelled or given to another worker. */
  stillOurs: (tx: Tx) => Promise<void>;
}

export interface JobKind {
  name: string;
  /** How many one process runs at once. With 0 it leaves them to other processes. */
  concurrency: number;
  /** How often it is started before it is shown as interrupted. A retry must not store anything twice. */
  attempts: number;
  /** Its result is shown to whoever may see the job, and so is the message of an `InputError`. */
  run(context: JobContext): Promise<object | void>;
}
