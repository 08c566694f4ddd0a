import type { KpiNumber, Observation } from '#catalog';
import type { Trace } from '#endpoints';
import {
  type CallKind,
  type CallRecord,
  computeKpis,
  computeParallelCalls,
  formatKpiValue,
  type MsdOutcome,
} from '#kpi';
import { answeredCalls, type CallView } from './call-view';
import { tablesExcuse } from './coding-profile';
import { msdDecoded, msdIdentical } from './content';
import { answered } from './dialling';
import { count, type Decision, fail, type Focus, pass, seconds } from './judgement';
import { twoWaySpeech, voiceOpenedAt } from './speech';
import { acknowledged, msdReceived } from './transfer';

type Undecided = 'pending' | 'unobservable';

function msdOutcome(view: CallView, kind: CallKind): MsdOutcome | Undecided {
  const received = msdReceived(view).outcome;
  if (received === 'fail') return tablesExcuse(view) ? 'unobservable' : 'none';
  if (received !== 'pass') return received;
  const isSecondOfEcall = kind === 'resend' && view.call.from === 'IVS';
  const decoded = msdDecoded(view, isSecondOfEcall ? 2 : undefined).outcome;
  if (decoded === 'fail' || msdIdentical(view).outcome === 'fail') return 'faulty';
  if (decoded !== 'pass') return decoded;
  // TS 103 428 7.4.2 and 7.4.4 ask for a transfer that is completed.
  const completed = acknowledged(view).outcome;
  return completed === 'pass' ? 'ok' : completed === 'fail' ? 'faulty' : completed;
}

function recordOf(view: CallView, kind: CallKind, speechSeconds?: number): CallRecord | Undecided {
  const msd = kind === 'callback' ? null : msdOutcome(view, kind);
  const voice = twoWaySpeech(view, speechSeconds).outcome;
  if (msd === 'pending' || voice === 'pending') return 'pending';
  if (msd === 'unobservable' || voice === 'unobservable') return 'unobservable';
  const since = (at: number | undefined): number | null =>
    at === undefined || kind !== 'ecall' ? null : Math.round((at - view.answeredAt) * 1000) / 1000;
  return {
    kind,
    established: true,
    voice: voice === 'pass',
    msd,
    blockedSeconds: since(voiceOpenedAt(view)),
    msdSeconds: since(view.deliveredAt),
  };
}

/** One record for each call that is due. `speechSeconds` is how much speech the test asks for. */
export function callRecords(
  trace: Trace,
  focus: Focus,
  kind: CallKind,
  speechSeconds?: number,
): CallRecord[] | Undecided {
  if (answered(trace, focus).outcome === 'pending') return 'pending';
  const records = answeredCalls(trace, focus).map((view) => recordOf(view, kind, speechSeconds));
  if (records.includes('pending')) return 'pending';
  if (records.includes('unobservable')) return 'unobservable';
  const failed = (): CallRecord => ({
    kind,
    established: false,
    voice: false,
    msd: null,
    blockedSeconds: null,
  });
  return [...(records as CallRecord[]), ...Array.from({ length: focus.lines - records.length }, failed)];
}

const SERIES = ['all-voice', 'all-msds', 'mean-msd-time', 'kpi-grade'] as const;
export type SeriesObservation = Observation & { see: (typeof SERIES)[number] };

export const isAboutSeries = (observation: Observation): observation is SeriesObservation =>
  SERIES.some((see) => see === observation.see);

/** Answers a check that closes a series. */
export function judgeSeries(
  { see }: SeriesObservation,
  records: readonly CallRecord[],
  kpi?: KpiNumber,
): Decision {
  if (see === 'kpi-grade') {
    const expected = `KPI ${kpi} of grade Basic or better`;
    const result = computeKpis(records).find((candidate) => candidate.kpi === kpi);
    if (!result?.grade) return fail(expected, 'no call counts towards it');
    return (result.grade === 'Sub-Standard' ? fail : pass)(
      expected,
      `${formatKpiValue(result)} over ${count(result.n, 'call')}: ${result.grade}`,
    );
  }
  const { voice, msd, meanMsdSeconds, timedMsds } = computeParallelCalls(records);
  if (see === 'mean-msd-time') {
    const expected = 'a mean time from the answer to the MSD';
    return meanMsdSeconds === null
      ? fail(expected, 'no MSD arrived correctly')
      : pass(expected, `${seconds(meanMsdSeconds)} over ${count(timedMsds, 'MSD')}`);
  }
  const [{ successes, n }, what] = see === 'all-voice' ? [voice, 'two-way speech'] : [msd, 'a correct MSD'];
  return (n > 0 && successes === n ? pass : fail)(`${what} in every call`, `${successes} of ${n} calls`);
}
