import { catalogFor } from '#catalog';
import type { KpiPoolView } from '#contract';
import { groupBy } from '#report';
import { type CallGroup, pooled } from '../calls/call-groups';
import { endsOf } from '../calls/pooled-sessions';
import { settingsOf } from '../events/settings';
import type { Event } from '../generated/client';
import type { In } from '../http/route';
import { mapPaced } from '../threads/pace';
import type { Digested } from './digests';

type Filter = Omit<KpiPoolView['filter'], 'simulated'>;
type By = In<'getKpis'>['query']['by'];

export type KpiPool = Pick<KpiPoolView, 'filter' | 'devices'> & { groups: CallGroup[] };

/** The pools that a group of calls belongs to. */
const DIVISIONS: Record<By, (group: CallGroup, ivsIds: string[], psapId?: string) => Filter[]> = {
  event: () => [{}],
  technology: ({ technology }) => [{ technology }],
  session: ({ sessionId }) => [{ sessionId }],
  psap: (_, __, psapId) => [{ psapId }],
  ivs: (_, ivsIds) => ivsIds.map((ivsId) => ({ ivsId })),
  pair: (_, ivsIds, psapId) => ivsIds.map((ivsId) => ({ ivsId, psapId })),
};

/** The sessions' calls that `common` admits, divided. Real calls come first, and then the devices by name. */
export async function poolsOf({ sessions, devices }: Digested, common: Filter, by: By): Promise<KpiPool[]> {
  const pools = new Map<string, KpiPool>();
  await mapPaced(sessions, ({ calls, devices: present }) => {
    const psapId = present.find(({ role }) => role === 'PSAP')?.id;
    const wanted = calls.filter(
      ({ technology, testId }) =>
        technology === (common.technology ?? technology) && testId === (common.testId ?? testId),
    );
    // Those that no division tells apart.
    const lots = groupBy(wanted, ({ simulated, technology, ivsId }) => `${simulated} ${technology} ${ivsId}`);
    for (const lot of lots.values()) {
      const [{ simulated, ivsId }] = lot;
      const ivsIds = endsOf(ivsId, present)
        .filter(({ id, role }) => role === 'IVS' && id === (common.ivsId ?? id))
        .map(({ id }) => id);
      for (const own of ivsIds.length > 0 ? DIVISIONS[by](lot[0], ivsIds, psapId) : []) {
        const key = [simulated, ...Object.values(own)].join();
        const pool = pools.get(key) ?? emptyPool({ simulated, ...common, ...own }, present);
        pools.set(key, pool);
        pool.groups.push(...lot);
      }
    }
  });
  const places = new Map(devices.map((device, place) => [device, String(place).padStart(6)]));
  const ordered = [...pools].map(([key, pool]) => ({
    pool,
    order: [pool.filter.simulated, ...pool.devices.map((device) => places.get(device)), key].join(),
  }));
  return ordered.sort((a, b) => (a.order < b.order ? -1 : 1)).map(({ pool }) => pool);
}

function emptyPool(filter: KpiPool['filter'], present: KpiPool['devices']): KpiPool {
  const devices = present.filter(
    ({ id }) => filter.sessionId ?? (id === filter.ivsId || id === filter.psapId),
  );
  return { filter, devices, groups: [] };
}

export function poolView(event: Event, { filter, devices, groups }: KpiPool): KpiPoolView {
  const test = catalogFor(event.catalogVersion).tests.find(
    ({ parallel, group }) => parallel && group === 'performance',
  );
  const parallel = groups.filter(({ testId }) => testId === test?.id);
  return {
    filter,
    devices,
    calls: groups.reduce((sum, { count }) => sum + count, 0),
    kpis: pooled(groups).results({ thresholds: settingsOf(event).kpiThresholds }),
    parallel: test && parallel.length > 0 ? { testId: test.id, ...pooled(parallel).parallelCalls() } : null,
  };
}
