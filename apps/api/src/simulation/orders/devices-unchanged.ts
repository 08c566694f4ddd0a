import { isDeepStrictEqual } from 'node:util';
import type { Tx } from '../../platform/database/database';
import type { RunAddress, RunLog } from '../../testing/runs/run-log';
import type { SimulationPlan } from './simulation-plan';

/** Whether the devices are still those that the simulators were set up from. New steps do not spoil a run: it keeps its own. */
export async function devicesUnchanged(
  tx: Tx,
  log: RunLog,
  address: RunAddress,
  plan: SimulationPlan,
): Promise<boolean> {
  const { revisionIds } = await log.conditionsNow(tx, address);
  return isDeepStrictEqual(new Set(revisionIds), new Set(plan.conditions.revisionIds));
}
