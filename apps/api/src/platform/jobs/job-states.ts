import type { Job, Prisma } from '../../generated/client';
import type { Tx } from '../database/database';
import type { Member } from '../http/actor';
import type { JobKind } from './job-kind';

export const UNFINISHED = { state: { in: ['queued', 'running'] } } satisfies Prisma.JobWhereInput;

/** Matches nothing once the job has been cancelled or taken again. */
export const sameAttempt = ({ id, attempt }: Job): Prisma.JobWhereInput => ({
  id,
  attempt,
  state: 'running',
});

export async function updateAttempt(
  tx: Tx,
  job: Job,
  data: Prisma.JobUpdateManyMutationInput,
): Promise<Job | undefined> {
  return (await tx.job.updateManyAndReturn({ where: sameAttempt(job), data })).at(0);
}

/** Ends an attempt that was cut short. The job waits again if it has attempts left. */
export function release(tx: Tx, job: Job, { attempts }: JobKind): Promise<Job | undefined> {
  return updateAttempt(
    tx,
    job,
    job.attempt < attempts
      ? { state: 'queued', message: 'Interrupted; waiting to run again' }
      : {
          state: 'interrupted',
          message: 'The service stopped while this ran. Start it again.',
          finishedAt: new Date(),
        },
  );
}

/** Gives those that it stopped. From its commit on they can store nothing; their workers stop within a second. */
export function cancelJobs(tx: Tx, where: Prisma.JobWhereInput, by: Member): Promise<Job[]> {
  const message = `Stopped by ${by.name}${by.role === 'organiser' ? ', an organiser of the event' : ''}`;
  return tx.job.updateManyAndReturn({
    where: { AND: [where, UNFINISHED] },
    data: { state: 'cancelled', message, finishedAt: new Date() },
  });
}
