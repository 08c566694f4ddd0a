import { type CatalogSet, isParallelSeries } from '#catalog';
import type { KpiPoolView, Technology } from '#contract';
import { type Bearer, BEARERS, kpisOver } from '#kpi';
import type { RecordedGrading } from '../../testing/calls/rules-in-force';
import { endsOf } from '../../testing/calls/pooled-sessions';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import type { In } from '../../platform/http/route';
import { mapPaced } from '../../platform/threads/pace';
import { type CallSet, pooledSets } from './digest';
import type { Digested } from './digests';
import type { Gradings } from './kpi-options';

type Filter = Omit<KpiPoolView['filter'], 'simulated'>;
type By = In<'getKpis'>['query']['by'];

export type KpiPool = Pick<KpiPoolView, 'filter' | 'devices'> & {
  bearer: Bearer;
  sets: CallSet[];
  /** Of a pool within one approved session. Any other is graded as `kpiOptionsOf` says. */
  catalogs: CatalogSet | null;
};

/** The pools that a set of a session's calls belongs to. */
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

/** The sessions' calls that `common` admits, divided. Real calls come first, in-band ones before NG-eCalls, and then the devices by name. */
export async function poolsOf({ sessions, devices }: Digested, common: Filter, by: By): Promise<KpiPool[]> {
  const pools = new Map<string, KpiPool>();
  await mapPaced(sessions, ({ digest, devices: present }) => {
    const psapId = present.find(({ role }) => role === 'PSAP')?.id;
    for (const set of digest.calls) {
      const { simulated, bearer, ivsId, technology, testId } = set;
      if (bearer !== (common.bearer ?? bearer)) continue;
      if (technology !== (common.technology ?? technology) || testId !== (common.testId ?? testId)) continue;
      const ivsIds = endsOf(ivsId, present)
        .filter(({ id, role }) => role === 'IVS' && id === (common.ivsId ?? id))
        .map(({ id }) => id);
      if (ivsIds.length === 0) continue;
      for (const own of DIVISIONS[by]({ sessionId: digest.id, technology }, ivsIds, psapId)) {
        const key = [simulated, bearer, ...Object.values(own)].join();
        const pool =
          pools.get(key) ??
          emptyPool({ simulated, ...common, ...own }, bearer, present, digest.frozenCatalogs);
        pools.set(key, pool);
        pool.sets.push(set);
      }
    }
  });
  const places = new Map(devices.map((device, place) => [device, String(place).padStart(6)]));
  const ordered = [...pools].map(([key, pool]) => ({
    pool,
    order: [
      pool.filter.simulated,
      BEARERS.indexOf(pool.bearer),
      ...pool.devices.map((device) => places.get(device)),
      key,
    ].join(),
  }));
  return ordered.sort((a, b) => (a.order < b.order ? -1 : 1)).map(({ pool }) => pool);
}

function emptyPool(
  filter: KpiPool['filter'],
  bearer: Bearer,
  present: KpiPool['devices'],
  frozen: CatalogSet | null,
): KpiPool {
  const devices = present.filter(
    ({ id }) => filter.sessionId ?? (id === filter.ivsId || id === filter.psapId),
  );
  return { filter, bearer, devices, sets: [], catalogs: filter.sessionId ? frozen : null };
}

export function poolView(
  event: EventWithCatalogs,
  gradings: Gradings,
  { filter, bearer, devices, sets, catalogs }: KpiPool,
  recorded: RecordedGrading = {},
): KpiPoolView {
  const { tests } = (catalogs ?? event.catalogs).combined;
  const ofEvent = gradings[bearer] ?? { ...gradings['in-band'], definitions: [] };
  const own = (recorded.catalogs ?? catalogs)?.uses.map(({ catalog }) => catalog);
  const definitions = own ? kpisOver(bearer, own) : ofEvent.definitions;
  const options = { ...ofEvent, definitions };
  const all = pooledSets(sets);
  const parallel = sets.filter(({ testId }) =>
    tests.some((test) => test.id === testId && isParallelSeries(test)),
  );
  const testId = parallel.at(0)?.testId;
  return {
    filter: gradings.ims || bearer === 'ims' ? { ...filter, bearer } : filter,
    devices,
    calls: sets.reduce((sum, { count }) => sum + count, 0),
    kpis: definitions.map(({ kpi }) => all.result(kpi, options)),
    parallel: testId ? { testId, ...pooledSets(parallel).parallelCalls() } : null,
  };
}
