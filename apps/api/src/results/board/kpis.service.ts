import { Injectable } from '@nestjs/common';
import type { KpiPoolView } from '#contract';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import { pooledSessions } from '../../testing/calls/pooled-sessions';
import { gradingWhenRecorded, type RecordedGrading } from '../../testing/calls/rules-in-force';
import { Database } from '../../platform/database/database';
import type { In, Out } from '../../platform/http/route';
import { mapPaced } from '../../platform/threads/pace';
import { type Digested, Digests } from './digests';
import { kpiOptionsOf, loadRules } from './kpi-options';
import { type KpiPool, poolsOf, poolView } from './kpi-pools';

@Injectable()
export class KpisService {
  constructor(
    private readonly db: Database,
    private readonly digests: Digests,
  ) {}

  async ofSession({ member: { eventId }, sessionId }: In<'getSessionKpis'>): Out<'getSessionKpis'> {
    const digested = await this.digests.of(eventId, { id: sessionId });
    const recorded = await gradingWhenRecorded(this.db, eventId, sessionId);
    return {
      session: await this.views(eventId, digested, await poolsOf(digested, { sessionId }, 'event'), recorded),
      sheets: await this.views(
        eventId,
        digested,
        await poolsOf(digested, { sessionId }, 'technology'),
        recorded,
      ),
    };
  }

  async ofEvent(input: In<'getKpis'>): Out<'getKpis'> {
    const { digested, pools } = await this.pools(input);
    return this.views(input.eventId, digested, pools);
  }

  async page({ query: { offset, limit, simulated, ...query }, ...input }: In<'listKpis'>): Out<'listKpis'> {
    const { digested, pools: all } = await this.pools({ ...input, query });
    const pools = all.filter(({ filter }) => filter.simulated === (simulated ?? filter.simulated));
    return {
      items: await this.views(input.eventId, digested, pools.slice(offset, offset + limit)),
      total: pools.length,
    };
  }

  private async pools({
    member,
    query: { by, ...filter },
  }: In<'getKpis'>): Promise<{ digested: Digested; pools: KpiPool[] }> {
    const where = pooledSessions(sessionsWithResultsFor(member), filter);
    const digested = await this.digests.of(member.eventId, where);
    return { digested, pools: await poolsOf(digested, filter, by) };
  }

  private async views(
    eventId: string,
    { sessions }: Digested,
    pools: KpiPool[],
    recorded?: RecordedGrading,
  ): Promise<KpiPoolView[]> {
    const rules = await loadRules(this.db, eventId);
    const options = kpiOptionsOf(rules, sessions);
    return mapPaced(pools, (pool) => poolView(rules.event, options, pool, recorded));
  }
}
