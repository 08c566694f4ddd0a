import {
  type CatalogDocument,
  findTest,
  type IfsAnswers,
  ifsItemsFor,
  type Role,
  type TestDescription,
  timersWith,
} from '#catalog';
import type { SimulationRecord, SimulationSettings, Technology } from '#contract';
import { InputError } from '#errors';
import { checkRequest, type SimulationRequest } from '#simulation';
import type { Run } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { notFound } from '../../platform/http/refusal';
import type { RunConditions } from '../../testing/runs/run-log';
import { ifsOf } from '../../setup/devices/device-view';
import { settingsOf } from '../../setup/events/settings';
import { profileOf } from '../../setup/profiles/event-profile';
import { loadSession, type SessionWithSheets, sheetInputsNow } from '../../testing/sessions/sheets';

/** A simulation job's input. */
export interface SimulationOrder extends SimulationSettings {
  key: string;
  technology: Technology;
  testIds: string[];
  replace?: boolean;
}

export interface SimulationPlan {
  request: SimulationRequest;
  test: TestDescription;
  /** The device revisions that the simulators are set up from, and the catalogue that they play. */
  conditions: RunConditions;
  record: SimulationRecord;
}

/** The catalogue that a new attempt on this sheet runs under. */
export function catalogInForce(
  { event }: SessionWithSheets,
  technology: string,
): { hash: string; catalog: CatalogDocument } {
  const use = event.catalogs.forTechnology(technology);
  if (!use) throw notFound('sheet');
  return use;
}

/** The answers to one catalogue's items. One that was added after the form was submitted counts as N. */
function formFor(catalog: CatalogDocument, role: Role, answers: IfsAnswers): IfsAnswers {
  return Object.fromEntries(ifsItemsFor(catalog, role).map(({ id }) => [id, answers[id] ?? 'N']));
}

/** For a verdict that people have given since the order was placed. */
export function checkReplaceable({ replace }: Pick<SimulationOrder, 'replace'>, latest?: Run | null): void {
  if (replace === false && latest?.verdict && !latest.simulation)
    throw new InputError(
      `${latest.testId} got the verdict ${latest.verdict} by hand meanwhile, which stands.`,
    );
}

/** Sets the simulators up from the session's devices and event as they are now. Throws on a bad setting. */
export async function planSimulation(
  tx: Tx,
  sessionId: string,
  order: SimulationOrder,
  testId: string,
): Promise<SimulationPlan> {
  const session = await loadSession(tx, sessionId);
  checkReplaceable(
    order,
    session.runs.findLast((run) => run.technology === order.technology && run.testId === testId),
  );
  const { hash, catalog } = catalogInForce(session, order.technology);
  const formOf = (role: Role): IfsAnswers =>
    session.devices
      .filter(({ device }) => device.role === role)
      .map(({ device }) => ifsOf(device.revisions[0]))[0] ?? {};
  const settings = settingsOf(session.event);
  const profile = await profileOf(tx, session.eventId);
  const request: SimulationRequest = {
    ...order,
    testId,
    profile,
    catalog,
    ivs: formFor(catalog, 'IVS', formOf('IVS')),
    psap: formFor(catalog, 'PSAP', formOf('PSAP')),
    timers: Object.fromEntries(
      Object.keys(timersWith({}, catalog.timers)).map((name) => [name, settings.timers[name]]),
    ),
    acks: settings.acks,
    audio: order.recordings,
  };
  const { channel, faults, calls, windowSeconds, parallel, seed, timers, acks } = checkRequest(request);
  const playsPsap = session.devices.some(({ device }) => device.role === 'PSAP' && device.simulated);
  const record = {
    channel,
    faults,
    calls,
    ...(windowSeconds !== undefined && { windowSeconds }),
    parallel,
    seed,
    timers,
    ...(playsPsap && { acks }),
    profile: profile.name,
    profileConfirmed: profile.confirmed,
  };
  const conditions = { revisionIds: sheetInputsNow(session).revisionIds, catalogHash: hash };
  return { request, record, conditions, test: findTest(catalog, testId) };
}
