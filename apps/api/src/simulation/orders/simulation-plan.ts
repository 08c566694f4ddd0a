import type { IfsAnswers, Role } from '#catalog';
import type { SimulationRecord, SimulationSettings, Technology } from '#contract';
import { checkRequest, type SimulationRequest } from '#simulation';
import type { Tx } from '../../platform/database/database';
import { ifsOf } from '../../setup/devices/device-view';
import { settingsOf } from '../../setup/events/settings';
import { profileOf } from '../../setup/profiles/event-profile';
import { basisNow, SHEET_SOURCES } from '../../testing/sessions/sheets';

/** A simulation job's input. */
export interface SimulationOrder extends SimulationSettings {
  key: string;
  technology: Technology;
  testIds: string[];
}

export interface SimulationPlan {
  request: SimulationRequest;
  /** The device revisions that the simulators are set up from. */
  revisionIds: string[];
  record: SimulationRecord;
}

/** Sets the simulators up from the session's devices and event as they are now. Throws on a bad setting. */
export async function planSimulation(
  tx: Tx,
  sessionId: string,
  order: SimulationOrder,
  testId: string,
): Promise<SimulationPlan> {
  const session = await tx.session.findUniqueOrThrow({ where: { id: sessionId }, include: SHEET_SOURCES });
  const formOf = (role: Role): IfsAnswers =>
    session.devices
      .filter(({ device }) => device.role === role)
      .map(({ device }) => ifsOf(device.revisions[0]))[0] ?? {};
  const profile = await profileOf(tx, session.eventId);
  const request: SimulationRequest = {
    ...order,
    testId,
    profile,
    catalogVersion: session.event.catalogVersion,
    ivs: formOf('IVS'),
    psap: formOf('PSAP'),
    timers: settingsOf(session.event).timers,
    acks: settingsOf(session.event).acks,
    audio: order.recordings,
  };
  const { channel, faults, calls, parallel, seed, timers, acks } = checkRequest(request);
  const playsPsap = session.devices.some(({ device }) => device.role === 'PSAP' && device.simulated);
  const record = {
    channel,
    faults,
    calls,
    parallel,
    seed,
    timers,
    ...(playsPsap && { acks }),
    profile: profile.name,
    profileConfirmed: profile.confirmed,
  };
  return { request, record, revisionIds: basisNow(session).revisionIds };
}
