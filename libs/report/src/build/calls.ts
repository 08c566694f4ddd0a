import { isParallelSeries, type KpiNumber } from '#catalog';
import { countsFor, KpiAccumulator } from '#kpi';
import { groupBy } from '#totals';
import type { Origin } from '../model/common';
import type { KpiPool } from '../model/kpi';
import type { ReportCatalogs } from './catalogs';
import { deviceLabel, deviceName } from './devices';
import type { CallInput, DeviceInput, SessionInput } from './input';
import { byOrigin, originOf } from './results';

export interface PlacedCall {
  call: CallInput;
  /** The PSAP and the IVS; every IVS of the session where the call names none. */
  devices: readonly DeviceInput[];
  origin: Origin;
}

export function callsOf(session: SessionInput): PlacedCall[] {
  const between = new Map<string | null | undefined, readonly DeviceInput[]>(
    session.devices.map(({ id }) => [id, session.devices.filter((d) => d.role === 'PSAP' || d.id === id)]),
  );
  return session.calls.map((call) => {
    const devices = between.get(call.ivsId) ?? session.devices;
    return { call, devices, origin: call.simulated ? 'simulated' : originOf(devices) };
  });
}

export const countOf = (calls: readonly PlacedCall[]): number =>
  calls.reduce((sum, { call }) => sum + (call.alike?.count ?? 1), 0);

export function pooled(calls: readonly PlacedCall[]): KpiAccumulator {
  const pool = new KpiAccumulator();
  for (const { call } of calls) {
    const { alike } = call;
    if (alike) pool.addAlike(call, alike.count, alike.blockedSeconds, alike.msdSeconds, alike.own);
    else pool.add(call);
  }
  return pool;
}

/** How many of the calls that a record stands for are in a KPI's denominator. */
export function weightFor(kpi: KpiNumber, call: CallInput): number {
  if (!call.alike) return Number(countsFor(kpi, call));
  if (!countsFor(kpi, { ...call, blockedSeconds: 0 })) return 0;
  return kpi === 5 ? call.alike.blockedSeconds.length : call.alike.count;
}

/**
 * For real and for simulated calls apart: the pool of them all, then one for each technology and one for each
 * of `devices`, where that divides the pool.
 */
export function kpiPools(
  calls: readonly PlacedCall[],
  catalogs: ReportCatalogs,
  devices: readonly DeviceInput[],
): KpiPool[] {
  return byOrigin(calls).flatMap(([origin, all]) => {
    const pool = (part: readonly PlacedCall[], label: string, scope: Partial<KpiPool> = {}): KpiPool => ({
      origin,
      technology: null,
      deviceId: null,
      label,
      ...scope,
      ...figures(part, catalogs),
    });
    const perTechnology = [...groupBy(all, ({ call }) => call.technology)].flatMap(([technology, part]) =>
      technology && part.length < all.length ? [pool(part, technology, { technology })] : [],
    );
    const perDevice = devices.flatMap((device) => {
      const part = all.filter((placed) => placed.devices.some(({ id }) => id === device.id));
      const label = deviceLabel(deviceName(device));
      return part.length > 0 && part.length < all.length ? [pool(part, label, { deviceId: device.id })] : [];
    });
    return [pool(all, `All ${origin} calls`), ...perTechnology, ...perDevice];
  });
}

function figures(
  part: readonly PlacedCall[],
  catalogs: ReportCatalogs,
): Pick<KpiPool, 'calls' | 'kpis' | 'parallel'> {
  const parallelTests = catalogs.used.flatMap(({ tests }) => tests.filter(isParallelSeries));
  const pool = pooled(part);
  const parallel = part.filter(({ call }) => parallelTests.some(({ id }) => id === call.testId));
  return {
    calls: countOf(part),
    kpis: catalogs.kpis.map(({ kpi }) => pool.result(kpi, catalogs.kpiOptions)),
    parallel: parallel.length > 0 ? pooled(parallel).parallelCalls() : null,
  };
}
