import { Injectable } from '@nestjs/common';
import { Database, pageArgs, pageOf } from '../database/database';
import type { In, Out } from '../http/route';
import { JobQueue } from './job-queue';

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
    await this.db.job.updateMany({
      where: { id: jobId, state: { in: ['queued', 'running'] } },
      data: { state: 'cancelled', message: `Stopped by ${member.name}`, finishedAt: new Date() },
    });
    const job = await this.db.job.findUniqueOrThrow({ where: { id: jobId } });
    this.queue.announce(job);
    return job;
  }
}
