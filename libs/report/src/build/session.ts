import { isSame, type TestDescription } from '#catalog';
import { remarksOf } from '#test-run';
import {
  type LogRow,
  type ReportedRun,
  type ReportedTest,
  type SessionReport,
  sessionReportSchema,
} from '../model/session';
import { callsOf, countOf, kpiPools } from './calls';
import { ReportCatalogs } from './catalogs';
import { describeDevice } from './devices';
import { attributionOf } from './faults';
import { buildHead } from './head';
import type { EventInput, IssueInput, RunInput, SessionInput } from './input';
import { describeMsd } from './msd';
import { reportedTotals, type Result, resultsOf, sessionOrigin, stateOf } from './results';
import { markOfTest } from './text-origin';

export const MAX_LISTED_CALLS = 10_000;
const MAX_LISTED_ROUNDS = 200;
const PRACTICE = "This was a practice session. It is no part of the event's results.";

export function buildSessionReport(
  event: EventInput,
  session: SessionInput,
  issue: IssueInput,
): SessionReport {
  const catalogs = new ReportCatalogs(event, [session]);
  const [results] = resultsOf([session], catalogs);
  const calls = callsOf(session);
  const ivs = session.devices.filter(({ role }) => role === 'IVS');
  const psaps = session.devices.filter(({ role }) => role === 'PSAP');
  const names = (devices: typeof ivs): string => devices.map(({ name }) => name).join(', ');
  const withCompany = <T extends { companyId: string }>(item: T): T & { company: string } => ({
    ...item,
    company: session.devices.find((d) => d.company?.id === item.companyId)?.company?.name ?? 'Organiser',
  });
  // Parsing drops whatever the model does not name.
  return sessionReportSchema.parse({
    ...buildHead({
      title: `${names(ivs)} with ${names(psaps)}`,
      event,
      catalogs,
      sessions: [session],
      issue,
      results,
      statements: [...(session.practice ? [PRACTICE] : []), ...withdrawalStatement(session)],
    }),
    kind: 'session',
    session: { ...session, origin: sessionOrigin(session, results) },
    devices: [...ivs, ...psaps].map((device) => describeDevice(device, [session], catalogs)),
    totals: reportedTotals(results, catalogs),
    sheets: session.sheets.map(({ technology }) => {
      const sheet = results.filter((result) => result.technology === technology);
      return {
        technology,
        totals: reportedTotals(sheet, catalogs),
        tests: sheet.map((result) => describeTest(result, catalogs)),
      };
    }),
    kpis: kpiPools(calls, catalogs, ivs),
    callCount: countOf(calls),
    calls: calls
      .filter(({ call }) => !call.alike)
      .slice(0, MAX_LISTED_CALLS)
      .map(({ call: { voiceUntried, ...call }, origin }) => ({
        ...placed(call),
        ...(voiceUntried && { voiceUntried }),
        origin,
        ivsId: call.ivsId ?? (ivs.length === 1 ? ivs[0].id : null),
        at: call.at ?? null,
        msdSeconds: call.msdSeconds ?? null,
      })),
    msds: session.msds.map((msd) => ({ ...placed(msd), ...describeMsd(msd) })),
    comments: session.comments.map(placed),
    evidence: session.evidence.map(placed),
    approvals: session.approvals.map(withCompany),
    disputes: session.disputes.map(withCompany),
    ruling: session.ruling,
  } satisfies SessionReport);
}

function withdrawalStatement({ withdrawn }: SessionInput): string[] {
  const counts = Object.entries({
    comments: withdrawn?.comments,
    files: withdrawn?.files,
    MSDs: withdrawn?.msds,
  })
    .filter(([, count]) => count)
    .map(([what, count]) => `${what} ${count}`);
  return counts.length > 0
    ? [`Left out because they were withdrawn: ${counts.join(', ')}. The session's history has them.`]
    : [];
}

function placed<T extends { testId?: string | null; technology?: string | null }>(
  item: T,
): T & { testId: string | null; technology: string | null } {
  return { ...item, testId: item.testId ?? null, technology: item.technology ?? null };
}

function describeTest(
  { session, test, catalog, attempts, input, outcome }: Result,
  catalogs: ReportCatalogs,
): ReportedTest {
  return {
    ...test,
    ...catalogs.reference(catalog),
    ...markOfTest(test, catalog),
    steps: [...test.steps],
    outcome,
    missing: input.runs.length === 0 ? [...(input.missing ?? [])] : [],
    runs: attempts.map((followed, index) => ({
      ...describeRun(session, followed.test, input.runs[index], index + 1),
      ...catalogs.reference(followed.catalog),
      ...catalogs.rules.ofRun(session, input.runs[index]),
      ...markOfTest(followed.test, followed.catalog),
      ...(!isSame(followed.test.steps, test.steps) && { steps: [...followed.test.steps] }),
    })),
  };
}

export function describeRun(
  session: SessionInput,
  test: TestDescription,
  run: RunInput,
  attempt: number,
): ReportedRun {
  const state = stateOf(test, run);
  const standing = new Map(state.history.map(({ index, iteration }) => [index, iteration]));
  const log = run.log.map(({ entry, at, by, source, comment }, index): LogRow => ({
    type: entry.type,
    step: entry.type === 'step' ? entry.step : null,
    result: entry.type === 'step' ? entry.result : entry.type === 'close' ? entry.verdict : null,
    call: standing.get(index) ?? null,
    withdrawn: entry.type !== 'undo' && !standing.has(index),
    at,
    by,
    source,
    comment: comment ?? (entry.type === 'close' ? entry.reason : null),
    evidence: (entry.type === 'step' && entry.evidence) || null,
  }));
  const looped = Math.max(0, ...test.steps.map(({ number, repeatFrom }) => (repeatFrom ? number : 0)));
  const uneventful = ({ call, step, result, comment, evidence }: LogRow): boolean =>
    (call ?? 0) > MAX_LISTED_ROUNDS &&
    (step ?? Infinity) <= looped &&
    result !== 'fail' &&
    !comment &&
    !evidence?.finding;
  const listed = log.filter((row) => !uneventful(row));
  return {
    attempt,
    outcome: state.verdict ?? (run.undone && attempt === 1 ? 'not run' : 'unfinished'),
    failedStep: state.failedStep,
    ...(state.verdict === 'NO' && attributionOf(session, run)),
    reason: state.reason,
    ...remarksOf(state),
    devices: [...run.devices],
    simulator: run.simulator ? { ...run.simulator, faults: [...run.simulator.faults] } : null,
    results: state.steps.map(({ result }) => result),
    rounds: state.iteration,
    log: listed,
    omittedRows: log.length - listed.length,
  };
}
