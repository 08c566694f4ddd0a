import { Injectable } from '@nestjs/common';
import { InputError } from '#errors';
import type { simulateTest } from '#simulation';
import { storeCalls } from '../../testing/calls/store-calls';
import { Database, json, type Tx } from '../../platform/database/database';
import { conflict } from '../../platform/http/refusal';
import type { JobContext } from '../../platform/jobs/job-kind';
import { JobQueue } from '../../platform/jobs/job-queue';
import { type RunAddress, RunLog } from '../../testing/runs/run-log';
import type { RunWithLog } from '../../testing/runs/run-view';
import { SessionChanges } from '../../testing/sessions/session-changes';
import { checkRoom } from '../../testing/storage/quota';
import { JobThreads } from '../../platform/threads/threads';
import { SIMULATOR, storeCallEvidence } from '../orders/call-evidence';
import { devicesUnchanged } from '../orders/devices-unchanged';
import {
  checkReplaceable,
  planSimulation,
  type SimulationOrder,
  type SimulationPlan,
} from '../orders/simulation-plan';

export const VIRTUAL_JOB = 'simulation';

/**
 * Runs tests between two simulators, on the virtual clock. A test is stored whole or not at all, so an
 * interrupted job leaves no verdict behind, and its retry takes up the tests that are left.
 */
@Injectable()
export class VirtualRuns {
  constructor(
    private readonly db: Database,
    private readonly threads: JobThreads,
    private readonly changes: SessionChanges,
    private readonly log: RunLog,
    queue: JobQueue,
  ) {
    queue.define({
      name: VIRTUAL_JOB,
      concurrency: threads.count,
      attempts: 5,
      run: (context) => this.runAll(context),
    });
  }

  private async runAll(context: JobContext): Promise<void> {
    const order = context.job.input as unknown as SimulationOrder;
    const waiting = [...order.testIds];
    let finished = 0;
    const refusals: string[] = [];
    const takeTests = async (): Promise<void> => {
      for (let testId = waiting.shift(); testId; testId = waiting.shift()) {
        await this.runOne(context, order, {
          sessionId: context.job.sessionId ?? '',
          technology: order.technology,
          testId,
        }).catch((error: unknown) => {
          // One test that needs a person must not cost the others their run.
          if (!(error instanceof InputError)) throw error;
          refusals.push(error.message);
        });
        context.progress(++finished / order.testIds.length, `${finished} of ${order.testIds.length} tests`);
      }
    };
    const lanes = await Promise.allSettled(Array.from({ length: this.threads.count }, takeTests));
    for (const lane of lanes) if (lane.status === 'rejected') throw lane.reason;
    if (refusals.length > 0) throw new InputError([...new Set(refusals)].join(' '));
  }

  private async runOne(context: JobContext, order: SimulationOrder, address: RunAddress): Promise<void> {
    const stored = (tx: Tx): Promise<unknown> =>
      tx.run.findFirst({
        where: { ...address, entries: { some: { key: order.key } } },
        select: { id: true },
      });
    if (await stored(this.db)) return;
    await checkRoom(this.db, context.job.companyId);
    const plan = await planSimulation(this.db, address.sessionId, order, address.testId);
    const result = await this.threads.run<typeof simulateTest>(
      require.resolve('./simulate.worker'),
      plan.request,
      context.signal,
    );

    await this.changes.applyPatiently(SIMULATOR, address.sessionId, async (tx) => {
      await context.stillOurs(tx);
      if (await stored(tx)) return { result: null };
      const run = await this.openRun(tx, address, order, plan);
      const traceIds = new Map<number, string>();
      for (const call of result.calls)
        traceIds.set(call.trace.id, await storeCallEvidence(tx, run, call, context.job.companyId));
      const calls = result.records.map((record, index) => ({
        ...record,
        number: index + 1,
        traceId: traceIds.get(record.callId ?? 0),
      }));
      await storeCalls(tx, run, calls);
      return this.log.append(tx, plan.test, run, {
        author: SIMULATOR,
        source: 'simulator',
        key: order.key,
        entries: result.entries,
      });
    });
  }

  private async openRun(
    tx: Tx,
    address: RunAddress,
    order: SimulationOrder,
    plan: SimulationPlan,
  ): Promise<RunWithLog> {
    if (!(await devicesUnchanged(tx, this.log, address, plan))) {
      throw conflict(`A device changed while ${address.testId} ran. Run it again.`);
    }
    const latest = await tx.run.findFirst({ where: { ...address, latest: true } });
    checkReplaceable(order, latest);
    if (!latest || latest.verdict || latest.undone) return this.log.open(tx, address, plan);
    if (latest.length > 0)
      throw conflict(`Someone began ${address.testId} by hand. Finish or close that attempt first.`);
    // A rerun that was started and is still empty.
    return {
      ...(await tx.run.update({
        where: { id: latest.id },
        data: { ...plan.conditions, simulation: json(plan.record) },
      })),
      entries: [],
    };
  }
}
