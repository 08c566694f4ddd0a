import { Injectable } from '@nestjs/common';
import { Database, pageArgs, pageOf } from '../database/database';
import type { In, Out } from '../http/route';
import { JobQueue } from './job-queue';
import { cancelJobs } from './job-states';

@Injectable()
export class JobsService {
  constructor(
    private readonly db: Database,
    private readonly queue: JobQueue,
  ) {}

  get({ jobId }: In<'getJob'>): Out<'getJob'> {
    return this.db.job.findUniqueOrThrow({ where: { id: jobId } });
  }

  listForSession({ sessionId, query }: In<'listSessionJobs'>): Out<'listSessionJobs'> {
    const where = { sessionId };
    return pageOf(
      this.db.job.findMany({ where, orderBy: { id: 'desc' }, ...pageArgs(query) }),
      this.db.job.count({ where }),
    );
  }

  async cancel({ jobId, member }: In<'cancelJob'>): Out<'cancelJob'> {
    for (const job of await cancelJobs(this.db, { id: jobId }, member)) this.queue.announce(job);
    return this.db.job.findUniqueOrThrow({ where: { id: jobId } });
  }
}
