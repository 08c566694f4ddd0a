import type { TestDescription } from '#catalog';
import type { CallRecord } from '#kpi';
import type { RunEntry, RunPosition } from '#test-run';
import { type CallRecord as Row, Prisma, type Run } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { testOfRun } from '../../setup/catalogs/stored-catalogs';
import { closingStepOf, type Round, roundsOf } from './rounds';
import { WITH_LOG } from './run-view';

/** Begins the key of a call that a round recorded. */
const BY_ROUND = 'round:';

type SheetAddress = Pick<Run, 'sessionId' | 'technology'>;

type Outcome = Pick<CallRecord, 'kind' | 'established' | 'voice' | 'voiceUntried' | 'msd'>;

const classOf = ({ kind, established, voice, voiceUntried, msd }: Outcome): string =>
  `${kind} ${established && (voice || !!voiceUntried) && (msd === 'ok' || kind === 'callback')}`;

/** Whether these entries, which led to `position`, may have ended a round or taken one back. */
export const touchesRounds = (
  test: TestDescription,
  entries: readonly RunEntry[],
  position: Pick<RunPosition, 'currentStep'>,
): boolean =>
  test.kpi !== undefined &&
  (position.currentStep === closingStepOf(test)?.number || entries.some(({ type }) => type === 'undo'));

/** The calls that people tapped or imported for a run or for no test. Each stands for at most one round. */
class OwnRecords {
  private constructor(
    private readonly taps: Row[],
    private readonly logged: (Outcome & { runId: string | null; _count: number })[],
  ) {}

  static async of(tx: Tx, sheet: SheetAddress, runIds: string[]): Promise<OwnRecords> {
    const where = { ...sheet, withdrawnAt: null, OR: [{ runId: { in: runIds } }, { runId: null }] };
    const taps = await tx.callRecord.findMany({
      where: { ...where, source: 'tester', NOT: { key: { startsWith: BY_ROUND } } },
      orderBy: { id: 'asc' },
    });
    const logged = await tx.callRecord.groupBy({
      by: ['runId', 'kind', 'established', 'voice', 'voiceUntried', 'msd'],
      where: { ...where, source: 'import' },
      _count: true,
      orderBy: { runId: 'asc' },
    });
    return new OwnRecords(taps, logged);
  }

  /**
   * Takes a record of the same kind that is as good or as bad as the round's call, so that nothing good hides
   * a failure. A tap must also lie between the rounds before and after.
   */
  take(runId: string, rounds: Round[], index: number): boolean {
    const alike = classOf(rounds[index].call!);
    const fits = (of: Outcome & { runId: string | null }): boolean =>
      (of.runId ?? runId) === runId && classOf(of) === alike;
    const from = index > 0 ? +rounds[index - 1].last.at : 0;
    const until = +(rounds.at(index + 1)?.first.at ?? Infinity);
    const tap = this.taps.findIndex((of) => +of.at >= from && +of.at <= until && fits(of));
    if (tap >= 0) return this.taps.splice(tap, 1).length > 0;
    const rows = this.logged.find((of) => of._count > 0 && fits(of));
    if (rows) rows._count--;
    return !!rows;
  }
}

/**
 * Gives each round of a KPI test that people run its one call record. Call it inside `SessionChanges.apply`,
 * whenever the sheet's rounds or calls have changed.
 */
export async function recordRounds(tx: Tx, { sessionId, technology }: SheetAddress): Promise<void> {
  const sheet = { sessionId, technology };
  const series = await seriesByHand(tx, sheet);
  if (series.length === 0) return;
  const runIds = series.map(({ run }) => run.id);
  const own = await OwnRecords.of(tx, sheet, runIds);
  const owed = series.flatMap(({ run, rounds }) =>
    rounds
      .filter(({ call }, index) => call && !own.take(run.id, rounds, index))
      .map(({ number, call, last }) => ({
        ...sheet,
        ...call!,
        testId: run.testId,
        runId: run.id,
        source: 'tester' as const,
        time: last.at.toISOString(),
        notes: { round: String(number), ...(last.comment && { comment: last.comment }) },
        key: `${BY_ROUND}${run.id}:${last.position}`,
        author: last.author,
        companyId: last.companyId,
      })),
  );

  // A record that gives way loses its key, and so can come back. One that a person withdrew keeps it, and stays away.
  const key = { startsWith: BY_ROUND, notIn: owed.map((call) => call.key) };
  await tx.callRecord.updateMany({
    where: { ...sheet, runId: { in: runIds }, withdrawnAt: null, key },
    data: { key: null, withdrawnAt: new Date() },
  });
  if (owed.length === 0) return;
  const places = await tx.sessionDevice.findMany({ where: { sessionId }, include: { device: true } });
  const vehicles = places.filter(({ device }) => device.role === 'IVS');
  const ends = {
    ivsId: vehicles.length === 1 ? vehicles[0].deviceId : null,
    simulated: places.some(({ device }) => device.simulated),
  };
  await tx.callRecord.createMany({ data: owed.map((call) => ({ ...call, ...ends })), skipDuplicates: true });
}

/** A simulator stores the calls of its own rounds. */
async function seriesByHand(tx: Tx, sheet: SheetAddress): Promise<{ run: Run; rounds: Round[] }[]> {
  const runs = await tx.run.findMany({
    where: { ...sheet, latest: true, length: { gt: 0 }, simulation: { equals: Prisma.DbNull } },
    orderBy: { testId: 'asc' },
  });
  const series = [];
  for (const run of runs) {
    const test = await testOfRun(tx, run);
    if (!test.kpi) continue;
    const rows = await tx.runEntry.findMany({ where: { runId: run.id }, ...WITH_LOG.entries });
    series.push({ run, rounds: roundsOf(test, rows) });
  }
  return series;
}
