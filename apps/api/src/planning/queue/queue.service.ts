import { Injectable } from '@nestjs/common';
import { type CompanyLoad, id } from '#contract';
import { audit } from '../../access/audit/audit';
import type { Prisma } from '../../generated/client';
import { Database, pageArgs, pageOf } from '../../platform/database/database';
import type { Member } from '../../platform/http/actor';
import { notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { JobQueue } from '../../platform/jobs/job-queue';
import { cancelJobs, UNFINISHED } from '../../platform/jobs/job-states';

/**
 * The organisers' view of the job queue. It includes practice, which is private, so it tells whose a job is, but never
 * what the job is about or how it ended.
 */
@Injectable()
export class QueueService {
  constructor(
    private readonly db: Database,
    private readonly queue: JobQueue,
  ) {}

  async load({ eventId }: In<'getQueueLoad'>): Out<'getQueueLoad'> {
    const groups = await this.db.job.groupBy({
      by: ['companyId', 'state'],
      where: { eventId, ...UNFINISHED },
      orderBy: { companyId: 'asc' },
      _count: true,
      _min: { createdAt: true },
    });
    const ownerOf = await this.owners(groups);
    return [...new Set(groups.map(({ companyId }) => companyId))]
      .map((companyId) => {
        const [running, waiting] = ['running', 'queued'].map((state) =>
          groups.find((group) => group.companyId === companyId && group.state === state),
        );
        return {
          company: ownerOf(companyId),
          running: running?._count ?? 0,
          waiting: waiting?._count ?? 0,
          waitingSince: waiting?._min.createdAt ?? null,
        };
      })
      .sort((a, b) => b.waiting - a.waiting || b.running - a.running);
  }

  async list({ eventId, query }: In<'listQueuedJobs'>): Out<'listQueuedJobs'> {
    const where = { eventId, companyId: query.companyId, ...UNFINISHED };
    const { items, total } = await pageOf(
      this.db.job.findMany({
        where,
        select: { id: true, kind: true, state: true, companyId: true, userId: true, createdAt: true },
        orderBy: [{ state: 'desc' }, { turn: 'asc' }, { id: 'asc' }],
        ...pageArgs(query),
      }),
      this.db.job.count({ where }),
    );
    const ownerOf = await this.owners(items);
    const users = await this.db.user.findMany({
      where: { id: { in: items.map(({ userId }) => userId) } },
      select: { id: true, name: true },
    });
    return {
      total,
      items: items.map(({ companyId, userId, state, ...job }) => ({
        ...job,
        state: state === 'running' ? state : 'queued',
        company: ownerOf(companyId),
        startedBy: users.find((user) => user.id === userId)?.name ?? '',
      })),
    };
  }

  async cancelOne({ member, eventId, queuedJobId }: In<'cancelQueuedJob'>): Out<'cancelQueuedJob'> {
    const where = { id: queuedJobId, eventId };
    if (!id.safeParse(queuedJobId).success || (await this.db.job.count({ where })) === 0)
      throw notFound('job');
    await this.cancel(member, where);
  }

  async cancelWaiting({ member, companyId }: In<'cancelWaitingJobs'>): Out<'cancelWaitingJobs'> {
    return { cancelled: await this.cancel(member, { eventId: member.eventId, companyId, state: 'queued' }) };
  }

  /** `where` matches the jobs of one company. */
  private async cancel(member: Member, where: Prisma.JobWhereInput): Promise<number> {
    const jobs = await this.db.$transaction(async (tx) => {
      const stopped = await cancelJobs(tx, where, member);
      if (stopped.length > 0)
        await audit(tx, member, 'jobs.cancelled', { companyId: stopped[0].companyId, jobs: stopped.length });
      return stopped;
    });
    for (const job of jobs) this.queue.announce(job);
    return jobs.length;
  }

  private async owners(
    jobs: readonly { companyId: string | null }[],
  ): Promise<(companyId: string | null) => CompanyLoad['company']> {
    const companies = await this.db.company.findMany({
      where: { id: { in: jobs.flatMap(({ companyId }) => companyId ?? []) } },
    });
    const names = new Map(companies.map((company) => [company.id, company.name]));
    return (companyId) =>
      companyId === null ? null : { id: companyId, name: names.get(companyId) ?? 'A deleted company' };
  }
}
