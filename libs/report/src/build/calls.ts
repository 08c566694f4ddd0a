import { CatalogSet, isParallelSeries, type KpiNumber } from '#catalog';
import {
  type Bearer,
  bearerField,
  bearerOf,
  bearerOfTechnology,
  BEARERS,
  countsFor,
  KpiAccumulator,
} from '#kpi';
import { groupBy } from '#totals';
import type { Origin } from '../model/common';
import type { KpiPool } from '../model/kpi';
import type { ReportCatalogs } from './catalogs';
import { deviceLabel, deviceName } from './devices';
import type { CallInput, DeviceInput, SessionInput } from './input';
import { byOrigin, originOf } from './results';
import { asDocument } from './sources';

export interface PlacedCall {
  call: CallInput;
  /** The PSAP and the IVS; every IVS of the session where the call names none. */
  devices: readonly DeviceInput[];
  origin: Origin;
  bearer: Bearer;
}

const NO_CATALOGS = new CatalogSet([]);

/** By the technology's sheet. Calls can outlast a sheet on which no test ran. */
function bearerOn({ sheets }: SessionInput, technology: string): Bearer {
  const sheet = sheets.find((of) => of.technology === technology);
  if (!sheet) return bearerOfTechnology(NO_CATALOGS, technology);
  return sheet.catalog ? bearerOf(asDocument(sheet.catalog)) : 'in-band';
}

export function callsOf(session: SessionInput): PlacedCall[] {
  const between = new Map<string | null | undefined, readonly DeviceInput[]>(
    session.devices.map(({ id }) => [id, session.devices.filter((d) => d.role === 'PSAP' || d.id === id)]),
  );
  const bearers = new Map(
    [...new Set(session.calls.map(({ technology }) => technology))].map((id) => [
      id,
      bearerOn(session, id ?? ''),
    ]),
  );
  return session.calls.map((call) => {
    const devices = between.get(call.ivsId) ?? session.devices;
    const bearer = bearers.get(call.technology) ?? 'in-band';
    return { call, devices, bearer, origin: call.simulated ? 'simulated' : originOf(devices) };
  });
}

/** The parts that no KPI may span: real and simulated, in-band and over IMS. */
export const keptApart = (calls: readonly PlacedCall[]): [Origin, Bearer, PlacedCall[]][] =>
  byOrigin(calls).flatMap(([origin, all]) =>
    BEARERS.flatMap((bearer): [Origin, Bearer, PlacedCall[]][] => {
      const part = all.filter((placed) => placed.bearer === bearer);
      return part.length > 0 ? [[origin, bearer, part]] : [];
    }),
  );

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
 * For each part that is kept apart: the pool of them all, then one for each technology and one for each
 * of `devices`, where that divides the pool.
 */
export function kpiPools(
  calls: readonly PlacedCall[],
  catalogs: ReportCatalogs,
  devices: readonly DeviceInput[],
): KpiPool[] {
  return keptApart(calls).flatMap(([origin, bearer, all]) => {
    const pool = (part: readonly PlacedCall[], label: string, scope: Partial<KpiPool> = {}): KpiPool => ({
      origin,
      ...bearerField(bearer),
      technology: null,
      deviceId: null,
      label,
      ...scope,
      ...figures(part, catalogs, bearer),
    });
    const perTechnology = [...groupBy(all, ({ call }) => call.technology)].flatMap(([technology, part]) =>
      technology && part.length < all.length ? [pool(part, technology, { technology })] : [],
    );
    const perDevice = devices.flatMap((device) => {
      const part = all.filter((placed) => placed.devices.some(({ id }) => id === device.id));
      const label = deviceLabel(deviceName(device));
      return part.length > 0 && part.length < all.length ? [pool(part, label, { deviceId: device.id })] : [];
    });
    const noun =
      bearer === 'ims' ? 'NG-eCalls' : catalogs.bearers.includes('ims') ? 'in-band calls' : 'calls';
    return [pool(all, `All ${origin} ${noun}`), ...perTechnology, ...perDevice];
  });
}

function figures(
  part: readonly PlacedCall[],
  catalogs: ReportCatalogs,
  bearer: Bearer,
): Pick<KpiPool, 'calls' | 'kpis' | 'parallel'> {
  const parallelTests = catalogs.used.flatMap(({ tests }) => tests.filter(isParallelSeries));
  const [pool, options] = [pooled(part), catalogs.kpiOptions[bearer]];
  const parallel = part.filter(({ call }) => parallelTests.some(({ id }) => id === call.testId));
  return {
    calls: countOf(part),
    kpis: options.definitions.map(({ kpi }) => pool.result(kpi, options)),
    parallel: parallel.length > 0 ? pooled(parallel).parallelCalls() : null,
  };
}
