import { computeKpis, computeParallelCalls } from '#kpi';
import type { Origin } from '../model/common';
import type { KpiPool } from '../model/kpi';
import { deviceLabel, deviceName } from './devices';
import type { CallInput, DeviceInput, EventInput, SessionInput } from './input';
import { byOrigin, groupBy, originOf } from './results';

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

/**
 * For real and for simulated calls apart: the pool of them all, then one for each technology and one for each
 * of `devices`, where that divides the pool.
 */
export function kpiPools(
  calls: readonly PlacedCall[],
  event: EventInput,
  devices: readonly DeviceInput[],
): KpiPool[] {
  return byOrigin(calls).flatMap(([origin, all]) => {
    const pool = (part: readonly PlacedCall[], label: string, scope: Partial<KpiPool> = {}): KpiPool => ({
      origin,
      technology: null,
      deviceId: null,
      label,
      ...scope,
      ...figures(part, event),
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
  event: EventInput,
): Pick<KpiPool, 'calls' | 'kpis' | 'parallel'> {
  const calls = part.map(({ call }) => call);
  const parallelTests = event.catalog.tests.filter((test) => test.parallel && test.group === 'performance');
  const parallel = calls.filter(({ testId }) => parallelTests.some(({ id }) => id === testId));
  return {
    calls: calls.length,
    kpis: computeKpis(calls, { thresholds: event.thresholds }),
    parallel: parallel.length > 0 ? computeParallelCalls(parallel) : null,
  };
}
