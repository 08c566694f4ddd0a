import { isSame } from '#catalog';
import type { ObservedRecord } from '#simulation';
import type { LineCall } from '#sip';
import type { RunEntry } from '#test-run';
import { testOfRun } from '../../setup/catalogs/stored-catalogs';
import { storeCalls } from '../../testing/calls/store-calls';
import { type Database, json, type Tx } from '../../platform/database/database';
import type { Run } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import type { JobContext } from '../../platform/jobs/job-kind';
import type { RunAddress, RunLog } from '../../testing/runs/run-log';
import { WITH_LOG } from '../../testing/runs/run-view';
import { entryOf } from '../../testing/runs/stored-entry';
import type { SessionChanges } from '../../testing/sessions/session-changes';
import { SIMULATOR, storeCallEvidence } from '../orders/call-evidence';
import { devicesUnchanged } from '../orders/devices-unchanged';
import type { SimulationPlan } from '../orders/simulation-plan';

export interface Stores {
  db: Database;
  changes: SessionChanges;
  log: RunLog;
}

/**
 * One attempt at a test, written as it happens. The attempt is opened by the first thing there is to store, so a
 * simulator that waits in vain leaves an earlier result standing.
 */
export class LineRunStore {
  private readonly traceIds = new Map<number, string>();
  /** The keys of the records that were stored before their call ended, by call. */
  private readonly untraced = new Map<number, string[]>();
  private records = 0;

  private constructor(
    private readonly stores: Stores,
    private readonly context: JobContext,
    private readonly address: RunAddress & { attempt: number },
    private readonly plan: SimulationPlan,
  ) {}

  static async for(
    stores: Stores,
    context: JobContext,
    address: RunAddress,
    plan: SimulationPlan,
  ): Promise<LineRunStore> {
    const latest = await stores.db.run.findFirst({ where: { ...address, latest: true } });
    if (latest && latest.length > 0 && !latest.verdict && !latest.undone)
      throw conflict(`Someone began ${address.testId} by hand. Finish or close that attempt first.`);
    const attempt = latest?.length === 0 ? latest.attempt : (latest?.attempt ?? 0) + 1;
    return new LineRunStore(stores, context, { ...address, attempt }, plan);
  }

  async entriesFrom(position: number): Promise<RunEntry[]> {
    const where = { run: this.address, position: { gte: position } };
    return (await this.stores.db.runEntry.findMany({ where, orderBy: { position: 'asc' } })).map(entryOf);
  }

  /** Stores nothing if a person has written at `position` first. */
  async append(entry: RunEntry, position: number): Promise<void> {
    const { changes, log } = this.stores;
    await changes.applyPatiently<unknown>(SIMULATOR, this.address.sessionId, async (tx) => {
      await this.context.stillOurs(tx);
      const length = (await tx.run.findFirst({ where: this.address }))?.length ?? 0;
      if (length !== position) return { result: null };
      const run = await this.run(tx);
      const entries = await tx.runEntry.findMany({ where: { runId: run.id }, ...WITH_LOG.entries });
      const key = `${this.context.job.id}-${position}`;
      const writing = { author: SIMULATOR, source: 'simulator' as const, key, entries: [entry] };
      const change = await log.append(tx, this.plan.test, { ...run, entries }, writing);
      if (change.result.verdict) await this.checkDevices(tx);
      return change;
    });
  }

  async addRecord(record: ObservedRecord): Promise<void> {
    const number = ++this.records;
    const { callId = 0 } = record;
    await this.change('call.added', async (tx, run) => {
      await this.context.stillOurs(tx);
      const traceId = this.traceIds.get(callId);
      await storeCalls(tx, run, [{ ...record, number, traceId }]);
      if (!traceId) this.untraced.set(callId, [...(this.untraced.get(callId) ?? []), `${run.id}:${number}`]);
    });
  }

  /** Also after the job was stopped: the trace shows how far it got. */
  async addCall({ trace, line, ...files }: LineCall, whyNoUrn?: string): Promise<void> {
    await this.change('attachment.added', async (tx, run) => {
      const withLine = { ...trace, line: { ...line, ...(trace.from === 'IVS' && { whyNoUrn }) } };
      const traceId = await storeCallEvidence(
        tx,
        run,
        { ...files, trace: withLine },
        this.context.job.companyId,
      );
      this.traceIds.set(trace.id, traceId);
      const keys = this.untraced.get(trace.id);
      if (keys)
        await tx.callRecord.updateMany({ where: { runId: run.id, key: { in: keys } }, data: { traceId } });
    });
  }

  private change(action: string, work: (tx: Tx, run: Run) => Promise<void>): Promise<null> {
    const { sessionId, ...detail } = this.address;
    return this.stores.changes.applyPatiently(SIMULATOR, sessionId, async (tx) => {
      await work(tx, await this.run(tx));
      return { result: null, action, detail };
    });
  }

  private async run(tx: Tx): Promise<Run> {
    const { record, conditions } = this.plan;
    const run = await tx.run.findFirst({ where: this.address });
    if (!run) return this.stores.log.open(tx, this.address, this.plan);
    if (run.length > 0 && !isSame(await testOfRun(tx, run), this.plan.test))
      throw conflict(
        `The organiser changed ${run.testId}, and someone began it with the new steps. Start the simulator again.`,
      );
    if (run.simulation && run.length > 0) return run;
    // A person opened it.
    const data = { simulation: json(record), ...(run.length === 0 && conditions) };
    return tx.run.update({ where: { id: run.id }, data });
  }

  private async checkDevices(tx: Tx): Promise<void> {
    if (!(await devicesUnchanged(tx, this.stores.log, this.address, this.plan)))
      throw conflict(
        `A device changed while ${this.address.testId} ran. Close that attempt and run it again.`,
      );
  }
}
