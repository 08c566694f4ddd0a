import { Injectable } from '@nestjs/common';
import { catalogFor } from '#catalog';
import type { KpiPoolView, NamedDevice } from '#contract';
import { sessionsWithResultsFor, type Viewer } from '../access/visibility';
import { Database } from '../database/database';
import { settingsOf } from '../events/settings';
import type { Event, Prisma } from '../generated/client';
import type { In, Out } from '../http/route';
import { type CallGroup, callGroups, pooled } from './call-groups';
import { devicesBySession, endsOf, pooledSessions } from './pooled-sessions';

type Filter = Omit<KpiPoolView['filter'], 'simulated'>;

/** The pools that a group of calls belongs to. */
type Division = (group: CallGroup, ivsIds: string[], psapId?: string) => Filter[];

const DIVISIONS: Record<In<'getKpis'>['query']['by'], Division> = {
  event: () => [{}],
  technology: ({ technology }) => [{ technology }],
  session: ({ sessionId }) => [{ sessionId }],
  psap: (_, __, psapId) => [{ psapId }],
  ivs: (_, ivsIds) => ivsIds.map((ivsId) => ({ ivsId })),
  pair: (_, ivsIds, psapId) => ivsIds.map((ivsId) => ({ ivsId, psapId })),
};

interface Calls {
  event: Event;
  devices: Map<string, NamedDevice[]>;
  groups: CallGroup[];
}

@Injectable()
export class KpisService {
  constructor(private readonly db: Database) {}

  async ofSession({ member, sessionId }: In<'getSessionKpis'>): Out<'getSessionKpis'> {
    const calls = await this.load(member.eventId, { id: sessionId });
    return {
      session: pools(calls, { sessionId }, DIVISIONS.event),
      sheets: pools(calls, { sessionId }, DIVISIONS.technology),
    };
  }

  async ofEvent({
    member,
    query: { by, ...filter },
  }: {
    member: Viewer;
    query: In<'getKpis'>['query'];
  }): Out<'getKpis'> {
    const calls = await this.load(member.eventId, pooledSessions(sessionsWithResultsFor(member), filter));
    return pools(calls, filter, DIVISIONS[by]);
  }

  private async load(eventId: string, sessions: Prisma.SessionWhereInput): Promise<Calls> {
    const event = await this.db.event.findUniqueOrThrow({ where: { id: eventId } });
    const devices = await devicesBySession(this.db, sessions);
    return { event, devices, groups: await callGroups(this.db, [...devices.keys()]) };
  }
}

function pools({ event, devices, groups }: Calls, common: Filter, divide: Division): KpiPoolView[] {
  const parts = new Map<string, Pick<KpiPoolView, 'filter' | 'devices'> & { groups: CallGroup[] }>();
  for (const group of groups) {
    const present = devices.get(group.sessionId) ?? [];
    const ivsIds = endsOf(group.ivsId, present)
      .filter(({ id, role }) => role === 'IVS' && id === (common.ivsId ?? id))
      .map(({ id }) => id);
    const wanted = (['technology', 'testId'] as const).every(
      (key) => group[key] === (common[key] ?? group[key]),
    );
    if (!wanted || ivsIds.length === 0) continue;
    for (const own of divide(group, ivsIds, present.find(({ role }) => role === 'PSAP')?.id)) {
      const filter = { simulated: group.simulated, ...common, ...own };
      const named = present.filter(
        ({ id }) => filter.sessionId ?? (id === filter.ivsId || id === filter.psapId),
      );
      // In this order, real calls come first, and then the devices by name.
      const key = JSON.stringify([
        group.simulated,
        named.map(({ company, name }) => [company?.name, name]),
        filter,
      ]);
      const part = parts.get(key) ?? { filter, devices: named, groups: [] };
      parts.set(key, part);
      part.groups.push(group);
    }
  }
  return [...parts]
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .map(([, { groups: part, ...pool }]) => ({ ...pool, ...figures(event, part) }));
}

function figures(event: Event, groups: CallGroup[]): Pick<KpiPoolView, 'calls' | 'kpis' | 'parallel'> {
  const test = catalogFor(event.catalogVersion).tests.find(
    ({ parallel, group }) => parallel && group === 'performance',
  );
  const parallel = groups.filter(({ testId }) => testId === test?.id);
  return {
    calls: groups.reduce((sum, { count }) => sum + count, 0),
    kpis: pooled(groups).results({ thresholds: settingsOf(event).kpiThresholds }),
    parallel: test && parallel.length > 0 ? { testId: test.id, ...pooled(parallel).parallelCalls() } : null,
  };
}
