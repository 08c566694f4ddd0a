import { findTest, type TestDescription } from '#catalog';
import { checkOwnFaults, whyNotOnLine } from '#sip';
import type { Tx } from '../../platform/database/database';
import { conflict } from '../../platform/http/refusal';
import type { SessionWithSheets } from '../../testing/sessions/sheets';
import { catalogInForce, type SimulationOrder } from '../orders/simulation-plan';
import { allowedTargets, type Ends, endsOf, lineStatus, whyNotDialled } from './directory';

export const LINE_JOB = 'line';

export interface LineOrder extends SimulationOrder {
  unattended?: boolean;
  together?: boolean;
}

/** Throws unless a simulator can play one side of this session. */
export function endsOrRefusal({ devices }: SessionWithSheets): Ends {
  const ends = endsOf(devices.map(({ device }) => device));
  // Playing a real device from its IFS would put a verdict on something that nobody observed.
  if (!ends) throw conflict('This session has a real device on each side, so no simulator can play in it.');
  return ends;
}

export const runsOnLine = (session: SessionWithSheets, test: TestDescription): boolean =>
  !whyNotOnLine(test, endsOrRefusal(session).role);

/** Refuses at once what would otherwise fail as a job, or wait for a call that cannot come. */
export async function checkLineOrder(tx: Tx, session: SessionWithSheets, order: LineOrder): Promise<void> {
  const { role, dials, realName } = endsOrRefusal(session);
  const status = await lineStatus(tx);
  if (!status) throw conflict(`${realName} is a real device, and this service has no SIP line to reach it.`);
  for (const testId of order.testIds) {
    const obstacle = whyNotOnLine(findTest(catalogInForce(session, order.technology).catalog, testId), role);
    if (obstacle) throw conflict(`A simulator cannot take part in ${testId}: ${obstacle}. Run it by hand.`);
  }
  checkOwnFaults(order.faults, role);
  if (order.faults.length > 0 && session.kind !== 'practice')
    throw conflict(
      "A simulator's faults would count against the real device. Use a practice session for them.",
    );

  const where = { sessionId: session.id, kind: LINE_JOB };
  if (await tx.job.findFirst({ where: { ...where, state: { in: ['queued', 'running'] } } }))
    throw conflict("This session's simulator is on the line already. Stop that job first.");
  if (role === 'PSAP') return;
  if (!dials) throw conflict(`${realName} has no SIP address or long number to call.`);
  const refusal = whyNotDialled(dials, await allowedTargets(tx, session.eventId), status.hasTrunk);
  if (refusal) throw conflict(refusal);
}
