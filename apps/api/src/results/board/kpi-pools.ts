import { isParallelSeries } from '#catalog';
import type { KpiPoolView, Technology } from '#contract';
import { endsOf } from '../../testing/calls/pooled-sessions';
import { settingsOf } from '../../setup/events/settings';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import type { In } from '../../platform/http/route';
import { mapPaced } from '../../platform/threads/pace';
import { type CallLot, pooledLots } from './digest';
import type { Digested } from './digests';

type Filter = Omit<KpiPoolView['filter'], 'simulated'>;
type By = In<'getKpis'>['query']['by'];

export type KpiPool = Pick<KpiPoolView, 'filter' | 'devices'> & { lots: CallLot[] };

/** The pools that a lot of a session's calls belongs to. */
const DIVISIONS: Record<
  By,
  (at: { sessionId: string; technology: Technology }, ivsIds: string[], psapId?: string) => Filter[]
> = {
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
  await mapPaced(sessions, ({ digest, devices: present }) => {
    const psapId = present.find(({ role }) => role === 'PSAP')?.id;
    for (const lot of digest.calls) {
      const { simulated, ivsId, technology, testId } = lot;
      if (technology !== (common.technology ?? technology) || testId !== (common.testId ?? testId)) continue;
      const ivsIds = endsOf(ivsId, present)
        .filter(({ id, role }) => role === 'IVS' && id === (common.ivsId ?? id))
        .map(({ id }) => id);
      if (ivsIds.length === 0) continue;
      for (const own of DIVISIONS[by]({ sessionId: digest.id, technology }, ivsIds, psapId)) {
        const key = [simulated, ...Object.values(own)].join();
        const pool = pools.get(key) ?? emptyPool({ simulated, ...common, ...own }, present);
        pools.set(key, pool);
        pool.lots.push(lot);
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
  return { filter, devices, lots: [] };
}

export function poolView(event: EventWithCatalogs, { filter, devices, lots }: KpiPool): KpiPoolView {
  const { tests, kpis: definitions } = event.catalogs.combined;
  const test = tests.find(isParallelSeries);
  const parallel = lots.filter(({ testId }) => testId === test?.id);
  return {
    filter,
    devices,
    calls: lots.reduce((sum, { count }) => sum + count, 0),
    kpis: pooledLots(lots).results({ thresholds: settingsOf(event).kpiThresholds, definitions }),
    parallel:
      test && parallel.length > 0 ? { testId: test.id, ...pooledLots(parallel).parallelCalls() } : null,
  };
}
